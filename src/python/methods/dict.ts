import { storedKey } from '../compare.js';
import { asDict, dictGet, dictHas, dictSet } from '../dict.js';
import { TemplateError } from '../errors.js';
import { method, methodTable } from '../function.js';
import { toList } from '../iterate.js';
import { copyDict } from '../lazy.js';
import { handOver, isLiteral } from '../literals.js';
import { pyRepr } from '../repr.js';
import { bindArguments, REQUIRED } from '../signature.js';
import type { Kwargs } from '../values.js';
import { type Dict, type PyObject, tuple, type Value } from '../values.js';

/** Adds what Python's `dict(...)` and `dict.update(...)` accept. */
export function updateDict(dict: Dict, args: Value[], kwargs: Kwargs): Dict {
  if (args.length > 1) throw new TemplateError(`expected at most 1 argument, got ${args.length}`);
  for (const source of args) {
    const pairs = asDict(source) ?? toList(source).map(toList);
    for (const [index, pair] of Array.from<Value[]>(pairs).entries()) {
      if (pair.length !== 2) {
        throw new TemplateError(
          `dictionary update sequence element #${index} has length ${pair.length}; 2 is required`,
        );
      }
      dictSet(dict, pair[0] ?? null, pair[1] ?? null);
    }
  }
  for (const [key, value] of kwargs) dict.set(key, value);
  return dict;
}

const orElse = (found: Value | undefined, fallback: Value): Value => (found === undefined ? fallback : found);

export const dictFromKeys = method({ keys: REQUIRED, value: null }, (_: null, { keys, value }) =>
  updateDict(new Map(), [toList(keys).map((key) => [key, value])], new Map()),
);

export const dictMethod = methodTable<Dict>('dict', {
  clear: method({}, (dict) => {
    dict.clear();
    return null;
  }),
  copy: method({}, (dict) => copyDict(handOver(dict) as Dict)),
  fromkeys(dict, args, kwargs) {
    if (isLiteral(dict)) return dictFromKeys(null, args, kwargs);
    throw new TemplateError("fromkeys cannot be called on a variable's dict");
  },
  get(dict, args, kwargs) {
    if (isLiteral(dict) && kwargs.size > 0) throw new TemplateError('dict.get() takes no keyword arguments');
    const { key, default: fallback } = bindArguments({ key: REQUIRED, default: null }, args, kwargs);
    return orElse(dictGet(dict, key), fallback);
  },
  items: method({}, (dict) => Array.from(dict, (pair) => handOver(tuple(pair)))),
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
  values: method({}, (dict) => Array.from(dict.values(), handOver)),
});

/** For read-only mappings such as `hostvars`. */
export const mappingMethod = methodTable<PyObject>('Mapping', {
  get: method({ key: REQUIRED, fallback: null }, (mapping, { key, fallback }) => orElse(mapping.item?.(key), fallback)),
  items: method({}, (mapping) => toList(mapping).map((key) => tuple([key, mapping.item?.(key) ?? null]))),
  keys: method({}, toList),
  values: method({}, (mapping) => toList(mapping).map((key) => mapping.item?.(key) ?? null)),
});
