import { InputError } from '../model/errors.js';
import { isJsonObject, type Json } from '../model/json.js';
import { toJson } from '../python/convert.js';
import { parsePlainYaml } from '../yaml/load.js';
import { Unavailable } from './kind.js';

/** The parser's own words are left out: they quote the text, which may be secret. */
export function parseDocument(text: string, format: 'json' | 'yaml'): Json | Unavailable {
  try {
    if (format === 'json') return JSON.parse(text.replace(/^\ufeff/, ''));
    const documents = parsePlainYaml(text).map(toJson);
    return documents.length > 1 ? documents : (documents[0] ?? null);
  } catch (error) {
    if (error instanceof SyntaxError) return new Unavailable('not valid JSON');
    if (error instanceof InputError) return new Unavailable(`not valid YAML at line ${error.location?.line ?? 1}`);
    throw error;
  }
}

/** Follows `server.ports[0]` or `labels["a.b"]`; `.` is the whole document. */
export function valueAt(document: Json | undefined, path: string): Json | undefined {
  if (isJsonObject(document) && Object.hasOwn(document, path)) return document[path];
  let value = document;
  for (const [, double, single, index, name] of path.matchAll(/\["([^"]*)"\]|\['([^']*)'\]|\[(-?\d+)\]|([^.[]+|\[)/g)) {
    const step = double ?? single ?? index ?? name ?? '';
    if (Array.isArray(value)) value = /^-?\d+$/.test(step) ? value.at(Number(step)) : undefined;
    else value = isJsonObject(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  }
  return value;
}

export function headerNamed(headers: Json | undefined, name: string): Json | undefined {
  return Object.entries(isJsonObject(headers) ? headers : {}).find(
    ([own]) => own.toLowerCase() === name.toLowerCase(),
  )?.[1];
}
