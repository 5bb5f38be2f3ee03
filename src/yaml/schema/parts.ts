import * as z from 'zod/mini';

export type Schema = z.ZodMiniType;

/** Descriptions and definition names, for the JSON Schema. */
export const annotations = z.registry<{ description?: string; id?: string }>();

export function named(id: string, schema: Schema): Schema {
  annotations.add(schema, { id });
  return schema;
}

/** An optional key of a mapping. */
export function key(description: string, schema: Schema): Schema {
  const optional = z.optional(schema);
  annotations.add(optional, { description });
  return optional;
}

export function requiredKey(description: string, schema: Schema): Schema {
  const own = z.clone(schema);
  annotations.add(own, { description });
  return own;
}

/** `what` completes "must be". */
function textLike(pattern: RegExp, what: string): Schema {
  return z.string({ error: what }).check(z.regex(pattern, { error: what, abort: true }));
}

export function oneOrMany(schema: Schema): Schema {
  return z.union([schema, z.array(schema)]);
}

export function mappingOf(schema: Schema): Schema {
  return z.record(z.string(), schema);
}

export const text = z.string().check(z.minLength(1));
/** Text that YAML may take for a number, such as a version. */
export const word = z.union([text, z.number()]);
export const scalar = z.union([z.string(), z.number(), z.boolean()]);
export const templatedFlag = named('flag', z.union([z.boolean(), textLike(/\{[{%]/, 'true or false')]));
export const templatedNumber = z.union([z.number(), textLike(/\{[{%]/, 'a number')]);
export const duration = named(
  'duration',
  z.union([
    z.number().check(z.minimum(0)),
    textLike(/^\d+(\.\d+)? ?(ms|s|m)?$|\{[{%]/, 'a time such as 10s, 500ms or 2m'),
  ]),
);

/** A bare number is in seconds. */
export function milliseconds(typed: string): number {
  if (typed.endsWith('ms')) return Number.parseFloat(typed);
  return Number.parseFloat(typed) * (typed.endsWith('m') ? 60_000 : 1000);
}
