import { storedKey } from './compare.js';
import { TemplateError } from './errors.js';
import { typeName } from './repr.js';
import { Marker } from './undefined.js';
import { type Dict, PyObject, PyTuple, type Value } from './values.js';

const UNHASHABLE_OBJECTS = new Set(['set', 'dict_keys', 'dict_items']);

export function checkHashable(key: Value): void {
  if (typeof key !== 'object') return;
  if (key instanceof Marker) key.trip();
  if (key instanceof PyTuple) key.forEach(checkHashable);
  else if (
    key instanceof Map ||
    Array.isArray(key) ||
    (key instanceof PyObject && UNHASHABLE_OBJECTS.has(key.typeName))
  ) {
    throw new TemplateError(`unhashable type: '${typeName(key)}'`);
  }
}

/** These three follow Python's key equality, which a Map's own methods do for strings only. */
export function dictGet(dict: Dict, key: Value): Value | undefined {
  checkHashable(key);
  return dict.get(storedKey(dict, key));
}

export function dictHas(dict: Dict, key: Value): boolean {
  checkHashable(key);
  return dict.has(storedKey(dict, key));
}

export function dictSet(dict: Dict, key: Value, value: Value): void {
  checkHashable(key);
  dict.set(storedKey(dict, key), value);
}

/** The entries of a dict, or of a mapping such as `hostvars`. */
export function asDict(value: Value): Dict | undefined {
  if (value instanceof Map) return value;
  if (!(value instanceof PyObject) || value instanceof Marker || !value.item) return undefined;
  const entries = value.materialize?.();
  return entries instanceof Map ? entries : undefined;
}
