import { TemplateError } from '../../errors.js';
import type { Kwargs } from '../../plugin.js';
import { REQUIRED } from '../../signature.js';
import { type Dict, type PyObject, tuple, type Value } from '../../values.js';
import { storedKey } from '../compare.js';
import { asDict, dictGet, dictHas, dictSet } from '../dict.js';
import { method, methodTable } from '../function.js';
import { toList } from '../iterate.js';
import { guardMarkers, withMarkerReads } from '../lazy.js';
import { pyRepr } from '../repr.js';

/** Adds what Python's `dict(...)` and `dict.update(...)` accept. */
export function updateDict(dict: Dict, args: Value[], kwargs: Kwargs): Dict {
  if (args.length > 1) throw new TemplateError(`expected at most 1 argument, got ${args.length}`);
  for (const source of args) {
    const pairs = asDict(source) ?? toList(source).map(toList);
    Array.from<Value[]>(pairs).forEach((pair, index) => {
      const [key = null, value = null] = pair;
      if (pair.length === 2) return dictSet(dict, key, value);
      throw new TemplateError(`dictionary update sequence element #${index} has length ${pair.length}; 2 is required`);
    });
  }
  for (const [key, value] of kwargs) dict.set(key, value);
  return dict;
}

const orElse = (found: Value | undefined, fallback: Value): Value => (found === undefined ? fallback : found);

export const dictMethod = methodTable<Dict>('dict', {
  clear: method({}, (dict) => {
    dict.clear();
    return null;
  }),
  copy: method({}, (dict) => withMarkerReads(false, () => guardMarkers(new Map(dict)))),
  fromkeys: method({ keys: REQUIRED, value: null }, (_, { keys, value }) =>
    updateDict(new Map(), [toList(keys).map((key) => [key, value])], new Map()),
  ),
  get: method({ key: REQUIRED, fallback: null }, (dict, { key, fallback }) => orElse(dictGet(dict, key), fallback)),
  items: method({}, (dict) => Array.from(dict, tuple)),
  keys: method({}, (dict) => [...dict.keys()]),
  pop: method({ key: REQUIRED, fallback: undefined }, (dict, { key, fallback }) => {
    const found = dictHas(dict, key) ? dictGet(dict, key) : fallback;
    if (found === undefined) throw new TemplateError(pyRepr(key));
    dict.delete(storedKey(dict, key));
    return found;
  }),
  popitem: method({}, (dict) => {
    const key = [...dict.keys()].at(-1);
    if (key === undefined) throw new TemplateError("'popitem(): dictionary is empty'");
    const pair = tuple([key, dict.get(key) ?? null]);
    dict.delete(key);
    return pair;
  }),
  setdefault: method({ key: REQUIRED, fallback: null }, (dict, { key, fallback }) => {
    if (!dictHas(dict, key)) dictSet(dict, key, fallback);
    return dictGet(dict, key) ?? null;
  }),
  update(dict, args, kwargs) {
    updateDict(dict, args, kwargs);
    return null;
  },
  values: method({}, (dict) => [...dict.values()]),
});

/** For read-only mappings such as `hostvars`. */
export const mappingMethod = methodTable<PyObject>('Mapping', {
  get: method({ key: REQUIRED, fallback: null }, (mapping, { key, fallback }) => orElse(mapping.item?.(key), fallback)),
  items: method({}, (mapping) => toList(mapping).map((key) => tuple([key, mapping.item?.(key) ?? null]))),
  keys: method({}, toList),
  values: method({}, (mapping) => toList(mapping).map((key) => mapping.item?.(key) ?? null)),
});
