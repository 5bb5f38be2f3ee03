import type { Json, JsonObject } from '../model/json.js';
import { Computed, Deferred, type Dict, PyFloat, PyObject, type Raw, Template, type Value } from './values.js';

/** Values mixed with JavaScript's own objects and fractions, as modules write their results. */
export type Plain = Value | readonly Plain[] | PlainObject;
export interface PlainObject {
  readonly [key: string]: Plain | undefined;
}

export function toValue(plain: Plain): Value {
  if (typeof plain === 'number') return Number.isInteger(plain) ? plain : new PyFloat(plain);
  if (typeof plain !== 'object' || plain === null) return plain;
  if (plain instanceof PyFloat || plain instanceof PyObject || plain instanceof Map) return plain;
  return Array.isArray(plain) ? plain.map(toValue) : toDict(plain as PlainObject);
}

export function toDict(plain: PlainObject): Dict {
  const dict: Dict = new Map();
  for (const [key, item] of Object.entries(plain)) if (item !== undefined) dict.set(key, toValue(item));
  return dict;
}

/** For events and reports. A template gives its source text. */
export function toJson(raw: Raw): Json {
  if (typeof raw === 'bigint') return Number(raw);
  if (typeof raw !== 'object' || raw === null) return raw;
  if (raw instanceof PyFloat) return Number.isFinite(raw.value) ? raw.value : String(raw.value);
  if (raw instanceof Template) return raw.source;
  if (raw instanceof Deferred) return raw instanceof Computed ? toJson(raw.compute()) : null;
  if (raw instanceof PyObject) return raw.materialize ? toJson(raw.materialize()) : (raw.str?.() ?? raw.repr());
  return Array.isArray(raw) ? Array.from(raw, toJson) : toJsonObject(raw);
}

export function toJsonObject(dict: ReadonlyMap<Value, Raw>): JsonObject {
  return Object.fromEntries(Array.from(dict, ([key, item]) => [String(toJson(key)), toJson(item)]));
}
