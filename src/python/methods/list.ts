import { UnsupportedError } from '../../model/errors.js';
import { pyEquals, pySorted } from '../compare.js';
import { TemplateError } from '../errors.js';
import { type Method, method, methodTable } from '../function.js';
import { toList } from '../iterate.js';
import { guardMarkers, withMarkerReads } from '../lazy.js';
import { checkItemCount } from '../limits.js';
import { handOver } from '../literals.js';
import { pyRepr } from '../repr.js';
import { bindArguments, expectInteger, REQUIRED } from '../signature.js';
import type { Value } from '../values.js';

const READING: Record<string, Method<Value[]>> = {
  count: method({ value: REQUIRED }, (items, { value }) => items.filter((item) => pyEquals(item, value)).length),
  index: method({ value: REQUIRED, start: 0, stop: Number.MAX_SAFE_INTEGER }, (items, { value, start, stop }) => {
    const [from, to] = [expectInteger(start), expectInteger(stop)];
    const index = items.slice(from, to).findIndex((item) => pyEquals(item, value));
    if (index < 0) throw new TemplateError(`${pyRepr(value)} is not in list`);
    return index + (from < 0 ? Math.max(0, from + items.length) : from);
  }),
};

function extend(items: Value[], more: Value[]): null {
  checkItemCount(items.length + more.length);
  for (const item of more) items.push(item);
  return null;
}

function replaceItems(items: Value[], replacements: Value[]): null {
  items.length = 0;
  return extend(items, replacements);
}

export const tupleMethod = methodTable('tuple', READING);

export const listMethod = methodTable<Value[]>('list', {
  ...READING,
  append: method({ item: REQUIRED }, (items, { item }) => extend(items, [item])),
  clear: method({}, (items) => replaceItems(items, [])),
  copy: method({}, (items) => withMarkerReads(false, () => guardMarkers(items.map(handOver)))),
  extend: method({ more: REQUIRED }, (items, { more }) => extend(items, toList(more))),
  insert: method({ index: REQUIRED, item: REQUIRED }, (items, { index, item }) => {
    withMarkerReads(false, () => items.splice(expectInteger(index), 0, item));
    return null;
  }),
  pop: method({ index: -1 }, (items, { index }) => {
    const position = expectInteger(index);
    const item = items.at(position);
    if (item === undefined)
      throw new TemplateError(items.length === 0 ? 'pop from empty list' : 'pop index out of range');
    withMarkerReads(false, () => items.splice(position, 1));
    return item;
  }),
  remove: method({ value: REQUIRED }, (items, { value }) => {
    const index = items.findIndex((item) => pyEquals(item, value));
    if (index < 0) throw new TemplateError('list.remove(x): x not in list');
    withMarkerReads(false, () => items.splice(index, 1));
    return null;
  }),
  reverse: method({}, (items) =>
    replaceItems(
      items,
      withMarkerReads(false, () => items.toReversed()),
    ),
  ),
  sort(items, args, kwargs) {
    if (args.length > 0) throw new TemplateError('sort() takes no positional arguments');
    const { key, reverse } = bindArguments({ key: null, reverse: false }, args, kwargs);
    if (key !== null)
      throw new UnsupportedError('list.sort with a key is not supported', { fix: 'Use the sort filter.' });
    return replaceItems(items, pySorted(items, undefined, expectInteger(reverse) !== 0));
  },
});
