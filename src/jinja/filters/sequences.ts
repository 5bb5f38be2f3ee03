import { arithmetic } from '../../python/arithmetic.js';
import { isTruthy, pyCompare, pyEquals, pySorted } from '../../python/compare.js';
import { asDict } from '../../python/dict.js';
import { TemplateError } from '../../python/errors.js';
import { Group } from '../../python/group.js';
import { isIterable, iterate, pyLength, toList } from '../../python/iterate.js';
import { checkItemCount } from '../../python/limits.js';
import { pyStr } from '../../python/repr.js';
import { expectInteger, REQUIRED, wrongType } from '../../python/signature.js';
import { joinTexts } from '../../python/split.js';
import { Undefined } from '../../python/undefined.js';
import { tuple, type Value } from '../../python/values.js';
import { defineFilter } from '../define-plugin.js';
import type { Filter } from '../plugin.js';
import { attributeGetter, comparisonKey } from './attribute-path.js';

const length = defineFilter({}, pyLength);

function extreme(operator: '<' | '>'): Filter {
  return defineFilter({ case_sensitive: false, attribute: null }, (input, { case_sensitive, attribute }) => {
    const key = comparisonKey(attribute, case_sensitive);
    const items = toList(input);
    if (items.length === 0) return new Undefined('No aggregated item, sequence was empty.');
    const sign = operator === '<' ? -1 : 1;
    const keyed = items.map((item) => ({ item, key: key(item) }));
    return keyed.reduce((best, next) => (sign * pyCompare(next.key, best.key, operator) > 0 ? next : best)).item;
  });
}

function batch(items: Value[], size: Value, filler: Value): Value[][] {
  const batches: Value[][] = [];
  let current: Value[] = [];
  for (const item of items) {
    if (pyEquals(current.length, size)) {
      batches.push(current);
      current = [];
    }
    current.push(item);
  }
  if (current.length === 0) return batches;
  const missing = filler === null ? [] : toList(arithmetic('*', [filler], arithmetic('-', size, current.length)));
  return [...batches, [...current, ...missing]];
}

function columns(items: Value[], count: number, filler: Value): Value[][] {
  if (count === 0) throw new TemplateError('integer division or modulo by zero');
  checkItemCount(count);
  const [size, longer] = [Math.floor(items.length / count), items.length % count];
  const startOf = (column: number): number => column * size + Math.min(column, longer);
  return Array.from({ length: count }, (_, column) => {
    const part = items.slice(startOf(column), startOf(column + 1));
    return filler !== null && column >= longer ? [...part, filler] : part;
  });
}

const groupby = defineFilter({ attribute: REQUIRED, default: null, case_sensitive: false }, (input, options) => {
  const key = comparisonKey(options.attribute, options.case_sensitive, options.default);
  const label = attributeGetter(options.attribute, options.default);
  const groups: [first: Value, ...rest: Value[]][] = [];
  for (const item of pySorted(iterate(input), key)) {
    const current = groups.at(-1);
    if (current && pyEquals(key(current[0]), key(item))) current.push(item);
    else groups.push([item]);
  }
  return groups.map((members) => Group.from([label(members[0]), members]));
});

export const sequenceFilters: Record<string, Filter> = {
  batch: defineFilter({ linecount: REQUIRED, fill_with: null }, (input, { linecount, fill_with }) =>
    batch(toList(input), linecount, fill_with),
  ),
  count: length,
  dictsort: defineFilter(
    { case_sensitive: false, by: 'key', reverse: false },
    (input, { case_sensitive, by, reverse }) => {
      if (by !== 'key' && by !== 'value') throw new TemplateError('You can only sort by either "key" or "value"');
      const dict = asDict(input) ?? wrongType(input, (type) => `'${type}' object has no attribute 'items'`);
      return pySorted(
        Array.from(dict, tuple),
        comparisonKey(by === 'key' ? 0 : 1, case_sensitive),
        expectInteger(reverse) !== 0,
      );
    },
  ),
  first: defineFilter({}, (input) => {
    const [first = new Undefined('No first item, sequence was empty.')] = iterate(input);
    return first;
  }),
  groupby,
  items: defineFilter({}, (input) =>
    Array.from(asDict(input) ?? wrongType(input, () => 'Can only get item pairs from a mapping.'), tuple),
  ),
  join: defineFilter({ d: '', attribute: null }, (input, { d, attribute }) =>
    joinTexts(toList(input).map(attributeGetter(attribute)).map(pyStr), pyStr(d)),
  ),
  last: defineFilter({}, (input) => {
    if (!isIterable(input)) wrongType(input, (type) => `'${type}' object is not reversible`);
    const last = (Array.isArray(input) ? input : toList(input)).at(-1);
    return last === undefined ? new Undefined('No last item, sequence was empty.') : last;
  }),
  length,
  list: defineFilter({}, toList),
  max: extreme('>'),
  min: extreme('<'),
  reverse: defineFilter({}, (input) => {
    if (!isIterable(input)) throw new TemplateError('argument must be iterable');
    const items = toList(input).reverse();
    return typeof input === 'string' ? items.join('') : items;
  }),
  slice: defineFilter({ slices: REQUIRED, fill_with: null }, (input, { slices, fill_with }) =>
    columns(toList(input), expectInteger(slices), fill_with),
  ),
  sort: defineFilter(
    { reverse: false, case_sensitive: false, attribute: null },
    (input, { reverse, case_sensitive, attribute }) => {
      const paths = typeof attribute === 'string' ? attribute.split(',') : [attribute];
      const keys = paths.map((path) => comparisonKey(path, case_sensitive));
      return pySorted(iterate(input), (item) => keys.map((key) => key(item)), isTruthy(expectInteger(reverse)));
    },
  ),
  sum: defineFilter({ attribute: null, start: 0 }, (input, { attribute, start }) => {
    if (typeof start === 'string') throw new TemplateError("sum() can't sum strings [use ''.join(seq) instead]");
    return toList(input)
      .map(attributeGetter(attribute))
      .reduce((total, item) => arithmetic('+', total, item), start);
  }),
};
