import { TemplateError } from '../../errors.js';
import type { Filter } from '../../plugin.js';
import { isTruthy, numericValue, pyEquals } from '../../python/compare.js';
import { checkHashable } from '../../python/dict.js';
import { toList } from '../../python/iterate.js';
import { typeName } from '../../python/repr.js';
import { defineFilter, REQUIRED } from '../../signature.js';
import { PyTuple, type Value } from '../../values.js';
import { IntSet } from './int-set.js';
import { itemsOf } from './lists.js';

/** Equal values share a bucket, so that long lists are not compared pair by pair. */
function bucketOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(bucketOf).join();
  if (value instanceof Map) return Array.from(value.values(), bucketOf).sort().join();
  return String(numericValue(value));
}

class ValueSet {
  private readonly buckets = new Map<string, Value[]>();

  constructor(items: Value[] = []) {
    for (const item of items) this.add(item);
  }

  has(item: Value): boolean {
    return this.buckets.get(bucketOf(item))?.some((other) => pyEquals(item, other)) ?? false;
  }

  /** False if it was there. */
  add(item: Value): boolean {
    if (this.has(item)) return false;
    const bucket = bucketOf(item);
    this.buckets.set(bucket, [...(this.buckets.get(bucket) ?? []), item]);
    return true;
  }
}

function distinct(items: Value[], keys = items): Value[] {
  const seen = new ValueSet();
  return items.filter((_, at) => seen.add(keys[at] ?? null));
}

function isHashable(value: Value): boolean {
  return value instanceof PyTuple ? value.every(isHashable) : !(value instanceof Map || Array.isArray(value));
}

function folded(value: Value): Value {
  return typeof value === 'string' ? value.toLowerCase() : value;
}

/** Python's `set(a) <= set(b)`. */
export function isSubset(a: Value, b: Value): boolean {
  const [inner, outer] = [toList(a), toList(b)];
  [...inner, ...outer].forEach(checkHashable);
  const members = new ValueSet(outer);
  return inner.every((item) => members.has(item));
}

const unique = defineFilter(
  { case_sensitive: null, attribute: null },
  (input, { case_sensitive, attribute }, context) => {
    const items = itemsOf(input);
    const keys =
      attribute === null ? items : itemsOf(context.callFilter('map', items, [], new Map([['attribute', attribute]])));
    const unhashable = keys.find((key) => !isHashable(key));
    if (unhashable === undefined) return distinct(items, isTruthy(case_sensitive) ? keys : keys.map(folded));
    if (case_sensitive !== false && attribute === null) return distinct(items);
    throw new TemplateError(
      `Jinja2's unique filter failed and we cannot fall back to Ansible's version as it does not support the parameters supplied: unhashable type: '${typeName(unhashable)}'`,
    );
  },
);

function setFilter(ofInts: (a: IntSet, b: IntSet) => IntSet, keeps: (inA: boolean, inB: boolean) => boolean): Filter {
  return defineFilter({ b: REQUIRED }, (input, { b }) => {
    const [left, right] = [itemsOf(input), itemsOf(b)];
    if (left.every((item) => typeof item === 'number') && right.every((item) => typeof item === 'number')) {
      return ofInts(new IntSet(left), new IntSet(right)).items();
    }
    const [inLeft, inRight] = [new ValueSet(left), new ValueSet(right)];
    return distinct([...left, ...right].filter((item) => keeps(inLeft.has(item), inRight.has(item))));
  });
}

export const setFilters: Record<string, Filter> = {
  unique,
  union: setFilter(
    (a, b) => a.union(b),
    () => true,
  ),
  intersect: setFilter(
    (a, b) => a.intersection(b),
    (inA, inB) => inA && inB,
  ),
  difference: setFilter(
    (a, b) => a.difference(b),
    (inA, inB) => inA && !inB,
  ),
  symmetric_difference: setFilter(
    (a, b) => a.symmetricDifference(b),
    (inA, inB) => inA !== inB,
  ),
};
