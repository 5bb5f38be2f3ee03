import { read } from './lazy.js';
import { checkItemCount } from './limits.js';
import { wrongType } from './signature.js';
import { codePointLength } from './strings.js';
import { PyObject, PyTuple, type Value } from './values.js';

export function isIterable(value: Value): boolean {
  if (value instanceof PyObject) return value.iterate !== undefined;
  return typeof value === 'string' || Array.isArray(value) || value instanceof Map;
}

/** Python's `iter()`: a string's characters, a dict's keys. */
export function iterate(value: Value): Iterable<Value> {
  if (value instanceof PyTuple) return readEach(value);
  if (typeof value === 'string' || Array.isArray(value)) return value;
  if (value instanceof Map) return value.keys();
  if (value instanceof PyObject && value.iterate) return value.iterate();
  return wrongType(value, (type) => `'${type}' object is not iterable`);
}

function* readEach(items: PyTuple): Iterable<Value> {
  for (const item of items) yield read(item);
}

/** Python's `list()`. */
export function toList(value: Value): Value[] {
  if (typeof value === 'string') checkItemCount(value.length);
  return Array.from(iterate(value));
}

/** Python's `len()`. */
export function pyLength(value: Value): number {
  if (typeof value === 'string') return codePointLength(value);
  if (Array.isArray(value)) return value.length;
  if (value instanceof Map) return value.size;
  if (value instanceof PyObject && value.length) return value.length();
  return wrongType(value, (type) => `object of type '${type}' has no len()`);
}
