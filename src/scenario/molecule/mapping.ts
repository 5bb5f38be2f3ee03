import { toBoolean } from '../../python/boolean.js';
import { pyStr } from '../../python/repr.js';
import { Deferred, type Raw, type RawDict, sourceText, type Value } from '../../python/values.js';
import { setLocations } from '../../yaml/locations.js';
import { Cursor } from '../../yaml/schema/cursor.js';
import { setTypedTexts } from '../../yaml/typed-text.js';

/** A mapping that stands where `at` does. Each entry keeps its own place, and the last of a name wins. */
export function mappingOf(at: Cursor, entries: [string, Cursor][]): Cursor {
  const by = <T>(pick: (entry: Cursor) => T, from = entries): Map<Value, T> =>
    new Map(from.map(([name, entry]) => [name, pick(entry)]));
  const dict: RawDict = by(({ raw }) => raw ?? null);
  const scalars = [...new Map(entries)].filter(([, { raw }]) => raw !== undefined && !(raw instanceof Deferred));
  setLocations(dict, {
    start: at.location,
    endLine: at.location.line,
    keys: by((each) => each.keyLocation),
    values: by((each) => each.location),
  });
  setTypedTexts(
    dict,
    by(
      ({ text }) => text,
      scalars.filter(([, { raw }]) => !(raw instanceof Map || Array.isArray(raw))),
    ),
  );
  return new Cursor(dict, at.location, at.keyLocation);
}

/** As Molecule reads its file: text with Jinja in it is only text. */
export function asData(raw: Raw | undefined): Value {
  if (raw instanceof Map) return new Map(Array.from(raw, ([key, item]) => [key, asData(item)]));
  if (Array.isArray(raw)) return raw.map(asData);
  return raw instanceof Deferred ? (sourceText(raw) ?? null) : (raw ?? null);
}

/** Each value as Python prints it, which is how Molecule passes it on: `true` is `True`. */
export function pythonTexts(at: Cursor): Record<string, string> {
  return Object.fromEntries(at.entries().map(([name, { raw }]) => [name, pyStr(asData(raw))]));
}

export function isOn(at: Cursor, fallback = false): boolean {
  if (!at.given || at.text === '') return fallback;
  const value = toBoolean(at.text);
  if (value === undefined) throw at.error(`"${at.text}" is neither true nor false.`, 'Write true or false.');
  return value;
}
