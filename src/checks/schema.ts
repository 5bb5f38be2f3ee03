import * as z from 'zod/mini';
import {
  duration,
  key,
  mappingOf,
  named,
  oneOrMany,
  type Schema,
  scalar,
  templatedFlag,
  text,
  word,
} from '../yaml/schema/parts.js';
import type { Form, Kind } from './kind.js';
import { KINDS, SINGLES } from './kinds/index.js';

const when = key(
  'An Ansible condition, or a list of them. Where it is false, the expectation is skipped.',
  named('condition', oneOrMany(z.union([text, z.boolean()]))),
);
const within = key('Keeps trying for this long, such as 10s.', duration);
const noLog = key('True keeps the values out of reports. False shows them even after a no_log task.', templatedFlag);

/** The long form of one expectation. */
export function fieldsSchema(form: Form | Kind): Schema {
  const fields = Object.fromEntries(Object.entries(form.fields).map(([name, field]) => [name, field.schema]));
  const waits = 'observe' in form && !form.readsRuns;
  return z.strictObject({ ...fields, when, ...(waits && { within }), no_log: noLog });
}

function entrySchema(section: string, form: Form): Schema {
  const long = named(section, fieldsSchema(form));
  const short: Schema[] = [];
  if (form.kind === 'idempotent') short.push(z.literal('strict'));
  if (form.toggle ?? form.presence) short.push(templatedFlag);
  const shorthand = form.shorthand === undefined ? undefined : form.fields[form.shorthand];
  if (shorthand) short.unshift(shorthand.role === 'option' ? shorthand.schema : scalar);
  return z.union([...short, long, z.array(long).check(z.minLength(1)), z.null()]);
}

function sectionSchema(section: string, kind: Kind): Schema {
  const byName = mappingOf(entrySchema(section, kind));
  return z.union((kind.presence ?? kind.defaults) ? [byName, z.array(word), z.null()] : [byName, z.null()]);
}

export const expectSchema: Schema = z.strictObject(
  Object.fromEntries([
    ...Object.entries(SINGLES).map(([section, form]) => [section, key(form.description, entrySchema(section, form))]),
    ...Object.entries(KINDS).map(([section, kind]) => [section, key(kind.description, sectionSchema(section, kind))]),
  ]),
);
