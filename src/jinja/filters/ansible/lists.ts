import { isTruthy, pyCompare } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { toList } from '../../../python/iterate.js';
import { checkItemCount } from '../../../python/limits.js';
import { pyInt } from '../../../python/numbers.js';
import { expectInteger, REQUIRED } from '../../../python/signature.js';
import { PyObject, tuple, type Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { defined, defineVariadicFilter } from './arguments.js';

export function itemsOf(value: Value): Value[] {
  return toList(value).map(defined);
}

export function isSequence(value: Value): boolean {
  return Array.isArray(value) || (value instanceof PyObject && value.typeName === 'range');
}

export function flatten(items: Value[], levels: number, skipNulls: boolean): Value[] {
  const flat = items.flatMap((item) => {
    if (skipNulls && (item === null || item === 'None' || item === 'null')) return [];
    return levels >= 1 && isSequence(item) ? flatten(toList(item), levels - 1, skipNulls) : [defined(item)];
  });
  checkItemCount(flat.length);
  return flat;
}

export function product(lists: Value[][]): Value[][] {
  checkItemCount(lists.reduce((count, list) => count * list.length, 1));
  return lists.reduce<Value[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

export function zipLongest(lists: Value[][], fill: Value): Value[][] {
  const length = Math.max(0, ...lists.map((list) => list.length));
  return Array.from({ length }, (_, at) => lists.map((list) => (at < list.length ? (list[at] ?? null) : fill)));
}

/** Every way to pick `size` items; in any order, or only in the order given. */
function selections(items: Value[], size: number, anyOrder: boolean): Value[] {
  if (size < 0) throw new TemplateError('r must be non-negative');
  const rows: Value[] = [];
  const pick = (chosen: Value[], rest: Value[]): void => {
    if (chosen.length === size) checkItemCount(rows.push(tuple(chosen)));
    else if (chosen.length + rest.length >= size) {
      for (const [at, item] of rest.entries())
        pick([...chosen, item], anyOrder ? rest.toSpliced(at, 1) : rest.slice(at + 1));
    }
  };
  pick([], items);
  return rows;
}

export const listFilters: Record<string, Filter> = {
  flatten: defineFilter({ levels: null, skip_nulls: true }, (input, { levels, skip_nulls }) => {
    const items = toList(input);
    const limited = levels !== null && items.some(isSequence);
    const depth = limited ? (pyCompare(levels, 1, '>=') < 0 ? 0 : Number(pyInt(levels))) : Number.POSITIVE_INFINITY;
    return flatten(items, depth, isTruthy(skip_nulls));
  }),
  zip: defineVariadicFilter({ strict: false }, (values, { strict }) => {
    const lists = values.map(itemsOf);
    const length = Math.min(...lists.map((list) => list.length));
    if (isTruthy(strict) && lists.some((list) => list.length > length))
      throw new TemplateError('zip() arguments differ in length');
    return zipLongest(
      lists.map((list) => list.slice(0, length)),
      null,
    ).map(tuple);
  }),
  zip_longest: defineVariadicFilter({ fillvalue: null }, (values, { fillvalue }) =>
    zipLongest(values.map(itemsOf), fillvalue).map(tuple),
  ),
  product: defineVariadicFilter({ repeat: 1 }, (values, { repeat }) => {
    const length = expectInteger(repeat);
    if (length < 0) throw new TemplateError('repeat argument cannot be negative');
    checkItemCount(length);
    const lists = values.map(itemsOf);
    return product(Array.from({ length }, () => lists).flat()).map(tuple);
  }),
  permutations: defineFilter({ r: null }, (input, { r }) => {
    const items = itemsOf(input);
    return selections(items, r === null ? items.length : expectInteger(r), true);
  }),
  combinations: defineFilter({ r: REQUIRED }, (input, { r }) => selections(itemsOf(input), expectInteger(r), false)),
};
