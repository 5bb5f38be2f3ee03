import * as z from 'zod/mini';
import {
  key,
  mappingOf,
  named,
  oneOrMany,
  type Schema,
  scalar,
  templatedFlag,
  templatedNumber,
  text,
  word,
} from '../yaml/schema/parts.js';

/** What a bare value means in a matcher. `data` is a value inside JSON or YAML, where types count. */
export type Reading = 'equals' | 'contains' | 'version' | 'mode' | 'data';

/** One key of an expectation. */
export interface Field {
  schema: Schema;
  /** An `option` says how to look, and asserts nothing. `paths` holds a matcher for each path into a document. */
  role: 'flag' | 'matcher' | 'paths' | 'option';
  reading: Reading;
  /** Free text from the target, which may hold a `no_log` value. */
  mayHoldSecret?: boolean;
  /** All the values that it can have. */
  choices?: string[];
}

const matcherSchema: Schema = named(
  'matcher',
  z.union([
    scalar,
    z.array(scalar).check(z.minLength(1)),
    z.strictObject({
      equals: key('Is exactly this. Newlines at the end of a text do not count.', z.unknown()),
      contains: key('Holds this text or item, or each of these.', oneOrMany(scalar)),
      regex: key('Has a match for this Python regular expression, or for each of these.', oneOrMany(word)),
      version: key('Is a version in this range, such as ">=1.6, <2".', word),
      min: key('Is a number, and at least this.', templatedNumber),
      max: key('Is a number, and at most this.', templatedNumber),
      one_of: key('Fits at least one of these matchers.', z.union([z.array(z.lazy(() => matcherSchema)), text])),
      not: key(
        'Fits no part of this matcher.',
        z.lazy(() => matcherSchema),
      ),
      exists: key('Whether there is such a value at all, for a path into JSON or YAML.', templatedFlag),
    }),
  ]),
);

export function flag(description: string): Field {
  return { schema: key(description, templatedFlag), role: 'flag', reading: 'equals' };
}

export function matcher(description: string, reading: Reading = 'equals'): Field {
  return { schema: key(description, matcherSchema), role: 'matcher', reading };
}

export function freeText(description: string, reading: Reading = 'equals'): Field {
  return { ...matcher(description, reading), mayHoldSecret: true };
}

export function paths(description: string, reading: Reading = 'data'): Field {
  return { schema: key(description, mappingOf(matcherSchema)), role: 'paths', reading, mayHoldSecret: true };
}

export function option(description: string, schema: Schema = text): Field {
  return { schema: key(description, schema), role: 'option', reading: 'equals' };
}
