import { TemplateError } from './errors.js';
import { typeName } from './repr.js';
import { type Dict, PyFloat, PyObject, PyTuple, type Value } from './values.js';

export function isTruthy(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (value instanceof PyFloat) return value.value !== 0;
  if (value instanceof PyObject) return value.truthy?.() ?? value.length?.() !== 0;
  return value instanceof Map ? value.size > 0 : value.length > 0;
}

/** The size of a bool, an int or a float. */
export function numericValue(value: Value): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return Number(value);
  return value instanceof PyFloat ? value.value : undefined;
}

export function pyEquals(left: Value, right: Value): boolean {
  if (left instanceof PyObject && left.equals) return left.equals(right);
  if (right instanceof PyObject && right.equals) return right.equals(left);
  if (typeof left === 'string') return left === right;
  const number = numericValue(left);
  if (number !== undefined) {
    const other = numericValue(right);
    return other !== undefined && number <= other && number >= other;
  }
  if (Array.isArray(left) && Array.isArray(right)) {
    if (left instanceof PyTuple !== right instanceof PyTuple || left.length !== right.length) return false;
    return left.every((item, index) => pyEquals(item, right[index] ?? null));
  }
  if (left instanceof Map && right instanceof Map) return dictsEqual(left, right);
  return left === right;
}

function dictsEqual(left: Dict, right: Dict): boolean {
  if (left.size !== right.size) return false;
  for (const [key, item] of left) {
    const other = right.get(storedKey(right, key));
    if (other === undefined || !pyEquals(item, other)) return false;
  }
  return true;
}

/** The key that `dict` holds for `key`, since 1, 1.0 and True are one key; `key` itself if it holds none. */
export function storedKey(dict: ReadonlyMap<Value, unknown>, key: Value): Value {
  if (typeof key === 'string' || key === null || dict.has(key)) return key;
  for (const other of dict.keys())
    if (typeof other !== typeof key || typeof key === 'object') {
      if (pyEquals(other, key)) return other;
    }
  return key;
}

/** Negative, zero or positive, or NaN beside a NaN. Throws where Python has no order. */
export function pyCompare(left: Value, right: Value, operator = '<'): number {
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  const [a, b] = [numericValue(left), numericValue(right)];
  if (a !== undefined && b !== undefined) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : Number.NaN;
  if (Array.isArray(left) && Array.isArray(right) && left instanceof PyTuple === right instanceof PyTuple) {
    for (let index = 0; index < left.length && index < right.length; index++) {
      const [x, y] = [left[index] ?? null, right[index] ?? null];
      if (!pyEquals(x, y)) return pyCompare(x, y, operator);
    }
    return left.length - right.length;
  }
  const forward = left instanceof PyObject ? left.compare?.(right) : undefined;
  if (forward !== undefined) return forward;
  const backward = right instanceof PyObject ? right.compare?.(left) : undefined;
  if (backward !== undefined) return -backward;
  // Ansible reads a list through before it compares it, so a marker inside is the first failure.
  for (const side of [left, right]) if (Array.isArray(side)) side.slice();
  throw new TemplateError(
    `'${operator}' not supported between instances of '${typeName(left)}' and '${typeName(right)}'`,
  );
}

/** By code point, which is not UTF-16's order. */
function compareStrings(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Python's `sorted`. */
export function pySorted<T extends Value>(
  items: Iterable<T>,
  key: (item: T) => Value = (item) => item,
  reverse = false,
): T[] {
  const sign = reverse ? -1 : 1;
  return Array.from(items, (item) => ({ item, key: key(item) }))
    .sort((a, b) => sign * pyCompare(a.key, b.key))
    .map(({ item }) => item);
}
