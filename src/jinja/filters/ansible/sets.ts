import { isTruthy, numericValue, pyEquals } from '../../../python/compare.js';
import { checkHashable } from '../../../python/dict.js';
import { TemplateError } from '../../../python/errors.js';
import { toList } from '../../../python/iterate.js';
import { REQUIRED } from '../../../python/signature.js';
import type { Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter, PluginContext } from '../../plugin.js';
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

function keysOf(items: Value[], attribute: Value, context: PluginContext): Value[] {
  const keys =
    attribute === null ? items : itemsOf(context.callFilter('map', items, [], new Map([['attribute', attribute]])));
  keys.forEach(checkHashable);
  return keys;
}

/** Jinja's own where that works; else a plain comparison, which has no options. */
const unique = defineFilter(
  { case_sensitive: null, attribute: null },
  (input, { case_sensitive, attribute }, context) => {
    try {
      const items = itemsOf(input);
      const keys = keysOf(items, attribute, context);
      return distinct(items, isTruthy(case_sensitive) ? keys : keys.map(folded));
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      if (case_sensitive !== false && attribute === null) return distinct(itemsOf(input));
      throw new TemplateError(
        `Jinja2's unique filter failed and we cannot fall back to Ansible's version as it does not support the parameters supplied: ${error.message}`,
      );
    }
  },
);

function setFilter(ofInts: (a: IntSet, b: IntSet) => IntSet, keeps: (inA: boolean, inB: boolean) => boolean): Filter {
  return defineFilter({ b: REQUIRED }, (input, { b }, { templar }) => {
    const [left, right] = [itemsOf(input), itemsOf(b)];
    if (left.every((item) => typeof item === 'number') && right.every((item) => typeof item === 'number')) {
      return ofInts(new IntSet(left), new IntSet(right)).items();
    }
    const [inLeft, inRight] = [new ValueSet(left), new ValueSet(right)];
    const kept = distinct([...left, ...right].filter((item) => keeps(inLeft.has(item), inRight.has(item))));
    // With a list or mapping among the items there is no set, and the order is the input's.
    const hashed = [...left, ...right].every((item) => !Array.isArray(item) && !(item instanceof Map));
    return templar.host.reverseSets && hashed && kept.some((item) => typeof item === 'string') ? kept.reverse() : kept;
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
