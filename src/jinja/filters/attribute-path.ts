import { getItem } from '../../python/access.js';
import { isTruthy } from '../../python/compare.js';
import { Undefined } from '../../python/undefined.js';
import type { Value } from '../../python/values.js';

export type Getter = (item: Value) => Value;

/** Reads `a.0.b` from an item, as the `attribute` of a filter does. None reads the item itself. */
export function attributeGetter(path: Value, fallback: Value = null): Getter {
  if (path === null) return (item) => item;
  const keys =
    typeof path === 'string' ? path.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key)) : [path];
  return (item) =>
    keys.reduce<Value>((owner, key) => {
      const found = getItem(owner, key);
      return fallback !== null && found instanceof Undefined ? fallback : found;
    }, item);
}

/** What a filter sorts or compares an item by. */
export function comparisonKey(path: Value, caseSensitive: Value, fallback: Value = null): Getter {
  const read = attributeGetter(path, fallback);
  if (isTruthy(caseSensitive)) return read;
  return (item) => {
    const value = read(item);
    return typeof value === 'string' ? value.toLowerCase() : value;
  };
}
