import type { Templar } from '../jinja/plugin.js';
import { InputError, type Location } from '../model/errors.js';
import { toJson, toValue } from '../python/convert.js';
import { TemplateError } from '../python/errors.js';
import { pyStr } from '../python/repr.js';
import { Deferred, PyFloat, Template, trust, type Value } from '../python/values.js';
import { Cursor } from '../yaml/schema/cursor.js';
import { validate } from '../yaml/schema/validate.js';
import type { CheckedHost } from './context.js';
import type { Expectation } from './expectation.js';
import {
  type Expected,
  type ExpectedMapping,
  isMapping,
  jsonOf,
  Literal,
  needsNoTemplating,
  type Typed,
} from './expected-value.js';
import type { Form } from './kind.js';
import { checkSubject } from './read-expectations.js';
import { fieldsSchema } from './schema.js';

/** An expectation on one host, its templates worked out. */
export interface Resolved {
  subject: string;
  expected: ExpectedMapping;
}

function asInputError<T>(what: string, location: Location, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    throw new InputError(`Cannot work out ${what}: ${error.message}`, {
      location,
      fix: "Expectations see the facts, the scenario's vars, and the role's defaults and vars, but not what a task registered.",
    });
  }
}

function expectedOfValue(value: Value): Expected {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(expectedOfValue);
  if (value instanceof Map)
    return Object.fromEntries(Array.from(value, ([key, item]) => [pyStr(key), expectedOfValue(item)]));
  const json = value instanceof PyFloat ? value.value : toJson(value);
  return typeof json === 'string' || (typeof json === 'object' && json !== null)
    ? pyStr(value)
    : new Literal(json, pyStr(value), true);
}

function template(typed: Typed, templar: Templar, fallback: Location): Expected {
  if (typed instanceof Deferred) {
    const location = (typed instanceof Template && typed.location) || fallback;
    const value = asInputError('this expected value', location, () => templar.resolve(typed));
    if (value === undefined) throw new InputError('An expected value cannot be omit.', { location, fix: 'Use when.' });
    return expectedOfValue(value);
  }
  if (Array.isArray(typed)) return typed.map((item) => template(item, templar, fallback));
  if (!isMapping(typed)) return typed;
  return Object.fromEntries(Object.entries(typed).map(([key, item]) => [key, template(item, templar, fallback)]));
}

/** Undefined when its `when` is false on this host. */
export async function resolveExpectation(
  form: Form,
  expectation: Expectation,
  host: CheckedHost,
): Promise<Resolved | undefined> {
  const { fields, when, location } = expectation;
  const name = trust(expectation.subject, location);
  if (when.length === 0 && typeof name === 'string' && needsNoTemplating(fields))
    return { subject: name, expected: fields };
  const templar = await host.templar();
  if (!asInputError('this when', location, () => when.every((condition) => templar.condition(condition))))
    return undefined;
  const subject = template(name, templar, location);
  if (typeof subject !== 'string' && !(subject instanceof Literal))
    throw new InputError(`"${expectation.subject}" must give one name, not a list or mapping.`, {
      location,
      fix: 'Write an expectation for each.',
    });
  const text = typeof subject === 'string' ? subject : subject.text;
  if (name instanceof Template) checkSubject(form, text, location);
  const expected = Object.fromEntries(
    Object.entries(fields).map(([key, item]) => [key, template(item, templar, location)]),
  );
  validate(fieldsSchema(form), new Cursor(toValue(jsonOf(expected)), location), 'the expectation');
  return { subject: text, expected };
}
