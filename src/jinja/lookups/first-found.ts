import { TemplateError } from '../../python/errors.js';
import { pyStr, typeName } from '../../python/repr.js';
import { expectString } from '../../python/signature.js';
import { Undefined } from '../../python/undefined.js';
import type { Kwargs, Value } from '../../python/values.js';
import { acceptingUndefined } from '../define-plugin.js';
import { noteDeprecated } from '../deprecations.js';
import { defined } from '../filters/ansible/arguments.js';
import { joinPath } from '../local-paths.js';
import type { Lookup } from '../plugin.js';
import { behavesAs } from '../version-plugins.js';
import { findFile, placesOf } from './find-file.js';
import { Options } from './options.js';

/** Not a name that a template can give as a keyword. */
const LOOP_FOLDER = 'loop folder';

const folderFor = (action: string): string => `${['template', 'var'].find((word) => action.includes(word)) ?? 'file'}s`;

/** What a `with_NAME` loop passes to its lookup: `with_first_found` picks a folder by the task's action. */
export function loopOptions(name: string, action: string): Kwargs {
  if (!/(^|\.)first_found$/.test(name)) return new Map();
  return new Map([[LOOP_FOLDER, folderFor(action)]]);
}

/** A loop passes over undefined terms; a plain lookup fails on one. */
function resolvedTerm(value: Value, inLoop: boolean): Value {
  const kept = (item: Value) => !(inLoop && item instanceof Undefined);
  if (Array.isArray(value)) return value.filter(kept).map((item) => resolvedTerm(item, inLoop));
  if (!(value instanceof Map)) return defined(value);
  return new Map([...value].filter(([, item]) => kept(item)).map(([key, item]) => [key, resolvedTerm(item, inLoop)]));
}

function names(value: Value | undefined, separators: RegExp): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => names(item, separators));
  const parts = value === undefined ? [] : expectString(value, 'a file or path').split(separators);
  if (parts.length > 1) noteDeprecated({ kind: 'first-found-splitting' });
  return parts;
}

export const firstFound: Lookup = acceptingUndefined<Lookup>((given, kwargs, context) => {
  const { templar } = context;
  const folder =
    kwargs.get(LOOP_FOLDER) ??
    (behavesAs(context, 'first-found-by-action') ? folderFor(templar.host.action ?? '') : '');
  kwargs.forEach(defined);
  let options = new Options(kwargs);
  const candidates = (term: Value): string[] => {
    if (Array.isArray(term)) return term.flatMap(candidates);
    if (term instanceof Map) options = new Options(new Map(Array.from(term, ([key, item]) => [pyStr(key), item])));
    else if (typeof term !== 'string')
      throw new TemplateError(`Invalid term supplied. A string, dict or list is required, not '${typeName(term)}').`);
    const files = names(term instanceof Map ? options.value('files') : term, /[,;]/);
    const paths = names(options.value('paths'), /[,:;]/);
    return paths.length === 0 ? files : paths.flatMap((path) => files.map((file) => joinPath(path, file)));
  };
  const terms = given.length > 0 ? given : (options.value('files') ?? []);
  for (const name of candidates(resolvedTerm(terms, kwargs.has(LOOP_FOLDER)))) {
    const found = findFile(placesOf(templar), pyStr(folder), name);
    if (found !== undefined) return [found];
  }
  if (options.flag('skip', false)) return [];
  throw new TemplateError('No file was found when using first_found.');
});
