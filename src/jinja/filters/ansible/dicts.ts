import { getItem } from '../../../python/access.js';
import { isTruthy, pyEquals } from '../../../python/compare.js';
import { asDict, dictGet, dictHas, dictSet } from '../../../python/dict.js';
import { TemplateError } from '../../../python/errors.js';
import { isIterable, toList } from '../../../python/iterate.js';
import { pyRepr, pyStr, typeName } from '../../../python/repr.js';
import { REQUIRED } from '../../../python/signature.js';
import { type Dict, PyTuple, tuple, type Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { defined, defineVariadicFilter } from './arguments.js';
import { flatten } from './lists.js';

type ListMerge = (earlier: Value[], later: Value[]) => Value[];

const without = (list: Value[], others: Value[]) =>
  list.filter((item) => !others.some((other) => pyEquals(item, other)));
const isList = (value: Value | undefined): value is Value[] => Array.isArray(value) && !(value instanceof PyTuple);

const LIST_MERGES = new Map<Value, ListMerge>([
  ['replace', (_, later) => later],
  ['keep', (earlier) => earlier],
  ['append', (earlier, later) => [...earlier, ...later]],
  ['prepend', (earlier, later) => [...later, ...earlier]],
  ['append_rp', (earlier, later) => [...without(earlier, later), ...later]],
  ['prepend_rp', (earlier, later) => [...later, ...without(earlier, later)]],
]);

function merge(earlier: Dict, later: Dict, recursive: boolean, mergeLists: ListMerge): Dict {
  // Equal dicts give the later one: its order of keys, and its lists not doubled.
  if (pyEquals(earlier, later)) return new Map(later);
  const merged = new Map(earlier);
  for (const [key, value] of later) {
    const old = dictGet(merged, key);
    if (recursive && old instanceof Map && value instanceof Map)
      dictSet(merged, key, merge(old, value, true, mergeLists));
    else dictSet(merged, key, isList(old) && isList(value) ? mergeLists(old, value) : value);
  }
  return merged;
}

const combine = defineVariadicFilter({ recursive: false, list_merge: 'replace' }, (terms, options) => {
  const dicts = flatten(terms, 1, true);
  if (dicts.length === 0) return new Map();
  return dicts.reduceRight((later, earlier) => {
    const mergeLists = LIST_MERGES.get(options.list_merge);
    if (!mergeLists) {
      throw new TemplateError(
        "merge_hash: 'list_merge' argument can only be equal to 'replace', 'keep', 'append', 'prepend', 'append_rp' or 'prepend_rp'",
      );
    }
    const [low, high] = [asDict(earlier), asDict(later)];
    if (!low || !high) {
      throw new TemplateError(
        `failed to combine variables, expected dicts but got a '${typeName(earlier)}' and a '${typeName(later)}'.`,
      );
    }
    for (const dict of [low, high]) dict.forEach(defined);
    return merge(low, high, isTruthy(options.recursive), mergeLists);
  });
});

const NAMES = { key_name: 'key', value_name: 'value' };

const dict2items = defineFilter(NAMES, (input, { key_name, value_name }) => {
  const dict = asDict(input);
  if (!dict) throw new TemplateError(`dict2items requires a dictionary, got <class '${typeName(input)}'> instead.`);
  return Array.from(
    dict,
    ([key, value]): Dict =>
      new Map([
        [key_name, key],
        [value_name, defined(value)],
      ]),
  );
});

const items2dict = defineFilter(NAMES, (input, { key_name, value_name }) => {
  if (!Array.isArray(input))
    throw new TemplateError(`items2dict requires a list, got <class '${typeName(input)}'> instead.`);
  const dict: Dict = new Map();
  for (const item of input) {
    const [key, value] = [key_name, value_name].map((name) => {
      if (item instanceof Map) return dictGet(item, name);
      if (Array.isArray(item) && typeof name === 'number') return item.at(name);
      defined(item);
      throw new TemplateError(`items2dict requires a list of dictionaries, got ${pyRepr(input)} instead.`);
    });
    if (key === undefined || value === undefined) {
      throw new TemplateError(
        `items2dict requires each dictionary in the list to contain the keys '${pyStr(key_name)}' and '${pyStr(value_name)}', got ${pyRepr(input)} instead.`,
      );
    }
    dictSet(dict, key, defined(value));
  }
  return dict;
});

const rekeyOnMember = defineFilter({ key: REQUIRED, duplicates: 'error' }, (input, { key, duplicates }) => {
  if (duplicates !== 'error' && duplicates !== 'overwrite') {
    throw new TemplateError(`duplicates parameter to rekey_on_member has unknown value ${pyRepr(duplicates)}`);
  }
  if (typeof input === 'string' || !isIterable(input))
    throw new TemplateError('Type is not a valid list, set, or dict');
  const rekeyed: Dict = new Map();
  for (const item of asDict(input)?.values() ?? toList(input)) {
    const dict = asDict(defined(item));
    if (!dict) throw new TemplateError('List item is not a valid dict');
    const name = dictGet(dict, key);
    if (name === undefined) throw new TemplateError(`Key ${pyRepr(key)} was not found.`);
    if (duplicates === 'error' && dictHas(rekeyed, name))
      throw new TemplateError(`Key ${pyRepr(name)} is not unique, cannot convert to dict.`);
    dictSet(rekeyed, name, item);
  }
  return rekeyed;
});

const subelements = defineFilter(
  { subelements: REQUIRED, skip_missing: false },
  (input, { subelements: path, skip_missing }) => {
    const elements = input instanceof Map ? [...input.values()] : input;
    if (!isList(elements)) throw new TemplateError('obj must be a list of dicts or a nested dict');
    const keys = typeof path === 'string' ? path.split('.') : path;
    if (!isList(keys)) throw new TemplateError('subelements must be a list or a string');
    return elements.flatMap((element) => {
      let found = defined(element);
      for (const key of keys) {
        if (!(found instanceof Map) && !(Array.isArray(found) && typeof key === 'number')) {
          throw new TemplateError(`the key ${pyStr(key)} should point to a dictionary, got '${pyStr(found)}'`);
        }
        const inner = found instanceof Map ? dictGet(found, key) : found.at(Number(key));
        if (inner === undefined && isTruthy(skip_missing)) return [];
        if (inner === undefined)
          throw new TemplateError(`could not find ${pyRepr(key)} key in iterated item ${pyRepr(found)}`);
        found = defined(inner);
      }
      if (!isList(found))
        throw new TemplateError(`the key ${pyRepr(keys.at(-1) ?? null)} should point to a list, got ${pyRepr(found)}`);
      return found.map((item) => tuple([element, defined(item)]));
    });
  },
);

const extract = defineFilter({ container: REQUIRED, morekeys: null }, (input, { container, morekeys }) => {
  const keys = [input, ...(isList(morekeys) ? morekeys : morekeys === null ? [] : [morekeys])];
  return keys.reduce((outer, key) => getItem(outer, key), container);
});

export const dictFilters: Record<string, Filter> = {
  combine,
  dict2items,
  extract,
  items2dict,
  rekey_on_member: rekeyOnMember,
  subelements,
};
