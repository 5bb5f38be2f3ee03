import type { Location } from '../../model/errors.js';
import { typeName } from '../../python/repr.js';
import { Deferred, type Raw, type Value } from '../../python/values.js';
import { locationsOf } from '../../yaml/locations.js';
import type { Scope } from '../plugin.js';

/** A variable and its keys, unless a filter or a call makes something new of it. */
const REFERENCE =
  /(?<![\w.'"])[A-Za-z_]\w*(?:\.\w+|\[(?:\d+|'[^']*'|"[^"]*")\])*(?![\w.[(]|\s*\|(?!\s*(?:default|d)\b))/g;
const KEY = /\w+|'[^']*'|"[^"]*"/g;

function follow(reference: string, scope: Scope): { raw: Raw | undefined; location: Location | undefined } {
  const [name = '', ...keys] = reference.match(KEY) ?? [];
  let found = { raw: scope.get(name), location: scope.locate?.(name) };
  for (const typed of keys) {
    const { raw } = found;
    const key = /^\d+$/.test(typed) ? Number(typed) : typed.replace(/^['"]|['"]$/g, '');
    // What a template gives has no places of its own.
    if (raw instanceof Deferred) break;
    const item = raw instanceof Map ? raw.get(key) : Array.isArray(raw) ? raw[Number(key)] : undefined;
    found = { raw: item, location: locationsOf(raw)?.values.get(key) };
  }
  return found;
}

/** Where the user's files hold the value that an expression came to. Values do not carry their place, so it goes by type. */
export function originOf(value: Value, expression: string, scope: Scope): Location | undefined {
  const named = (expression.match(REFERENCE) ?? []).map((reference) => follow(reference, scope));
  const written = named.find(
    ({ raw }) => raw !== undefined && !(raw instanceof Deferred) && typeName(raw as Value) === typeName(value),
  );
  return (written ?? named.find(({ raw }) => raw instanceof Deferred))?.location;
}
