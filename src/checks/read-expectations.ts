import { InputError, type Location } from '../model/errors.js';
import { mapAll } from '../model/mistakes.js';
import { hasTemplateSyntax } from '../python/values.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { listInWords } from '../yaml/schema/validate.js';
import type { Expectation, Expectations } from './expectation.js';
import { flagOf, isMapping, Literal, type TypedMapping, typedOf, YES } from './expected-value.js';
import type { Form } from './kind.js';
import { KINDS, SINGLES } from './kinds/index.js';

/** Only what every scenario expects: the role converges, and is idempotent. */
export function emptyExpectations(): Expectations {
  return { entries: [] };
}

/** Reads an `expect` mapping that has passed the schema. */
export function readExpectations(expect: Cursor): Expectations {
  const entries = mapAll(expect.entries(), ([section, at]) => {
    const single = SINGLES[section];
    if (single) return readVariants(single, section, '', at);
    const kind = KINDS[section];
    if (!kind) return [];
    const subjects = at.isMapping
      ? at.entries()
      : at.items().map((item): [string, Cursor] => [item.text, item.get('')]);
    if (subjects.length === 0) throw assertsNothing(section, at.keyLocation, 'Name something under it, or remove it.');
    return mapAll(subjects, ([subject, value]) => {
      if (!hasTemplateSyntax(subject)) checkSubject(kind, subject, value.keyLocation);
      return readVariants(kind, section, subject, value);
    }).flat();
  });
  return { entries: entries.flat() };
}

export function checkSubject(form: Form, subject: string, location: Location): void {
  const { pattern, what } = form.subject ?? { pattern: /\S/, what: 'a name' };
  if (!pattern.test(subject)) throw new InputError(`The ${form.kind} "${subject}" must be ${what}.`, { location });
}

/** A list of mappings gives one subject several expectations, each with its own `when`. */
function readVariants(form: Form, section: string, subject: string, at: Cursor): Expectation[] {
  return (Array.isArray(at.raw) ? at.items() : [at]).map((variant) => {
    const own = variant.entries().filter(([name]) => name !== 'when');
    const expectation: Expectation = {
      section,
      subject,
      fields: variant.isMapping
        ? Object.fromEntries(own.map(([name, value]) => [name, typedOf(value)]))
        : shortForm(form, variant),
      when: variant.isMapping
        ? variant
            .get('when')
            .items()
            .map((item) => item.raw ?? null)
        : [],
      location: variant.keyLocation,
      locations: Object.fromEntries(own.map(([name, value]) => [name, value.location])),
    };
    for (const name of Object.keys(expectation.fields)) expectation.locations[name] ??= variant.location;
    completeFields(form, expectation);
    return expectation;
  });
}

function shortForm(form: Form, at: Cursor): TypedMapping {
  if (!at.given) return {};
  const toggle = form.toggle ?? form.presence;
  if (form.kind === 'idempotent' && at.raw === 'strict') return { strict: YES };
  const field = typeof at.raw === 'boolean' ? (toggle ?? form.shorthand) : (form.shorthand ?? toggle);
  return field === undefined ? {} : { [field]: typedOf(at) };
}

export function assertedFields(form: Form, fields: TypedMapping): string[] {
  return Object.keys(fields).filter((name) => (form.fields[name]?.role ?? 'option') !== 'option');
}

function completeFields(form: Form, { section, subject, fields, location, locations }: Expectation): void {
  const asserted = assertedFields(form, fields);
  const toggle = form.toggle ?? form.presence;
  const name = subject || section;
  if (asserted.length === 0 && toggle) fields[toggle] = new Literal(true, 'true');
  else if (asserted.length === 0 && !form.defaults) {
    const usable = Object.keys(form.fields).filter((field) => form.fields[field]?.role !== 'option');
    throw assertsNothing(name, location, `Give it ${listInWords(usable)}.`);
  }
  for (const field of asserted) {
    const value = fields[field];
    if (isMapping(value) && Object.keys(value).length === 0)
      throw assertsNothing(`${name} > ${field}`, locations[field] ?? location, 'Say what it should be, or remove it.');
  }
  const other = asserted.find((field) => field !== form.presence);
  if (form.presence && other && flagOf(fields[form.presence]) === false) {
    throw new InputError(`"${name}" has ${form.presence}: false, so its ${other} cannot be checked.`, {
      location: locations[other] ?? location,
      fix: `Remove ${other} or ${form.presence}.`,
    });
  }
}

function assertsNothing(name: string, location: Location, fix: string): InputError {
  return new InputError(`The expectation "${name}" asserts nothing.`, { location, fix });
}
