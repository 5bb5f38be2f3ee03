import { didYouMean, InputError, RolecallError } from '../model/errors.js';
import type { Json } from '../model/json.js';
import { RegexError } from '../python/regex/index.js';
import { headerNamed, valueAt } from './documents.js';
import type { Expectation } from './expectation.js';
import { type Expected, type ExpectedMapping, flagOf, isMapping } from './expected-value.js';
import type { Field } from './fields.js';
import { type Form, Unavailable, type Values } from './kind.js';
import { ChoiceError, type Clause, clausesOf, MatcherError } from './matcher.js';

/** One clause, tied to the value of an observation that it is about. */
export interface Assertion {
  name: string;
  field: Field;
  /** `mode`, `json server.port` */
  label: string;
  clause: Clause;
  valueIn(values: Values): Json | Unavailable | undefined;
}

export function flagWords(name: string, value: boolean): string {
  if (value) return name;
  const negations: Record<string, string> = { exists: 'absent', ran: 'did not run', always: 'always did not run' };
  return negations[name] ?? `not ${name}`;
}

function fieldAssertions(name: string, field: Field, expected: Expected): Assertion[] {
  const valueIn = (values: Values): Values[string] => values[name];
  if (field.role === 'option') return [];
  if (field.role === 'flag') {
    const value = flagOf(expected);
    if (value === undefined) throw new MatcherError('it must be true or false');
    const words = name === 'always' && value ? 'always ran' : flagWords(name, value);
    return [{ name, field, label: '', clause: { words, holds: (actual) => actual === value }, valueIn }];
  }
  const label = name === 'contains' ? 'content' : name;
  if (field.role === 'matcher')
    return clausesOf(expected, field).map((clause) => ({ name, field, label, clause, valueIn }));
  return Object.entries(isMapping(expected) ? expected : {}).flatMap(([path, matcher]) => {
    const valueInDocument = (values: Values): Values[string] => {
      const document = values[name];
      if (document instanceof Unavailable) return document;
      return (name === 'headers' ? headerNamed : valueAt)(document, path);
    };
    return clausesOf(matcher, field).map((clause) => ({
      name,
      field,
      label: `${name} ${path}`,
      clause,
      valueIn: valueInDocument,
    }));
  });
}

/** What `wanted` asks, besides that the subject is there. Throws InputError for a matcher that cannot be used. */
export function assertionsOf(
  form: Form,
  expectation: Expectation,
  expected: ExpectedMapping,
  secret = false,
): Assertion[] {
  return Object.entries(expected).flatMap(([name, value]) => {
    const field = form.fields[name];
    const location = expectation.locations[name] ?? expectation.location;
    try {
      return field && name !== form.presence ? fieldAssertions(name, field, value) : [];
    } catch (error) {
      if (error instanceof RolecallError) error.location ??= location;
      if (!(error instanceof MatcherError || error instanceof RegexError)) throw error;
      const cause = error instanceof RegexError ? `its regular expression is wrong: ${error.message}` : error.message;
      throw new InputError(
        `Cannot check ${name} of "${expectation.subject || expectation.section}"${secret ? '' : `: ${cause}`}.`,
        {
          location,
          fix: error instanceof ChoiceError ? didYouMean(error.typed, error.choices) : undefined,
        },
      );
    }
  });
}
