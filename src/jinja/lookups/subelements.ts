import { toBoolean } from '../../python/boolean.js';
import { TemplateError } from '../../python/errors.js';
import { pyStr } from '../../python/repr.js';
import { type Dict, tuple, type Value } from '../../python/values.js';
import { defined } from '../filters/ansible/arguments.js';
import type { Lookup } from '../plugin.js';

const USAGE =
  'subelements lookup expects a list of two or three items, first a dict or a list, second a string pointing to the subkey';

const wasSkipped = (dict: Dict) => dict.has('skipped') && dict.get('skipped') !== false;

/** The list at the end of `keys`, and a copy of `dict` without it. */
function takeList(dict: Dict, [key = '', ...deeper]: string[], skipMissing: boolean): { rest: Dict; list: Value[] } {
  const rest = new Map(dict);
  const found = dict.get(key);
  if (found === undefined) {
    if (skipMissing) return { rest, list: [] };
    throw new TemplateError(`could not find '${key}' key in iterated item '${pyStr(dict)}'`);
  }
  if (deeper.length === 0) {
    if (!Array.isArray(found)) throw new TemplateError(`the key ${key} should point to a list, got '${pyStr(found)}'`);
    rest.delete(key);
    return { rest, list: found };
  }
  if (!(found instanceof Map)) {
    if (skipMissing) return { rest, list: [] };
    throw new TemplateError(`the key ${key} should point to a dictionary, got '${pyStr(found)}'`);
  }
  const inner = takeList(found, deeper, skipMissing);
  return { rest: rest.set(key, inner.rest), list: inner.list };
}

export const subelements: Lookup = ([elements, path, flags = new Map(), ...extra]) => {
  if (!(elements instanceof Map || Array.isArray(elements)) || typeof path !== 'string' || extra.length > 0)
    throw new TemplateError(USAGE);
  if (elements instanceof Map && wasSkipped(elements)) return [];
  if (!(flags instanceof Map))
    throw new TemplateError('subelements lookup expects the optional third item to be a dict with flags skip_missing');
  const skipMissing = toBoolean(flags.get('skip_missing') ?? false) ?? false;
  return [...elements.values()].flatMap((element) => {
    if (!(element instanceof Map))
      throw new TemplateError(`subelements lookup expects a dictionary, got '${pyStr(element)}'`);
    if (wasSkipped(element)) return [];
    const { rest, list } = takeList(element, path.split('.'), skipMissing);
    return list.map((item) => tuple([rest, defined(item)]));
  });
};
