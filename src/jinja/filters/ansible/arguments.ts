import { PyBytes } from '../../../python/bytes.js';
import { pyStr } from '../../../python/repr.js';
import { type Bound, bindArguments, type Signature } from '../../../python/signature.js';
import { decodeKeepingBytes, encodeKeepingBytes } from '../../../python/stray-bytes.js';
import { Marker } from '../../../python/undefined.js';
import type { Kwargs, Value } from '../../../python/values.js';
import type { Filter } from '../../plugin.js';

/** Ansible's loose reading of text: bytes are decoded, and anything else is printed. */
export function asText(value: Value): string {
  return value instanceof PyBytes ? decodeKeepingBytes(value.data) : pyStr(value);
}

export function asBytes(value: Value): Buffer {
  return value instanceof PyBytes ? value.data : encodeKeepingBytes(pyStr(value));
}

/** An item that a plugin takes out of a list or dict fails there if it is undefined. */
export function defined<T extends Value>(value: T): T {
  return value instanceof Marker ? value.trip() : value;
}

/** For a filter that takes any number of positional arguments, and options by name only. */
export function defineVariadicFilter<const S extends Signature>(
  options: S,
  run: (values: [Value, ...Value[]], options: Bound<S>) => Value,
): Filter {
  return (input, args, kwargs: Kwargs) => run([input, ...args], bindArguments(options, [], kwargs));
}
