import { isJsonObject, type Json } from '../../model/json.js';

export interface Difference {
  /** `results.0.msg` */
  path: string;
  expected: Json | undefined;
  actual: Json | undefined;
}

/** Every place at which two values differ, in order. */
export function* differences(expected: Json | undefined, actual: Json | undefined, path = ''): Generator<Difference> {
  const below = (key: string | number): string => (path === '' ? String(key) : `${path}.${key}`);
  if (Array.isArray(expected) && Array.isArray(actual) && expected.length === actual.length) {
    for (const [index, item] of expected.entries()) yield* differences(item, actual[index], below(index));
  } else if (isJsonObject(expected) && isJsonObject(actual)) {
    for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
      yield* differences(expected[key], actual[key], below(key));
    }
  } else if (expected !== actual) yield { path, expected, actual };
}

export function showValue(value: Json | undefined, longest = 300): string {
  const text = value === undefined ? 'absent' : JSON.stringify(value);
  return text.length > longest ? `${text.slice(0, longest)}...` : text;
}
