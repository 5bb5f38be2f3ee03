import { lazyDict, lazyList, withMarkerReads } from './lazy.js';
import { PyTuple, type Raw, tuple, type Value } from './values.js';

// Ansible copies a list or dict that a template wrote out whenever it passes into or out of a filter or a call.
// Those that came from a variable, a filter or a call are shared. Templates that change lists can tell.
const literals = new WeakSet<object>();

export function asLiteral(value: Value): Value {
  if (typeof value === 'object' && value !== null) literals.add(value);
  return value;
}

export function isLiteral(value: Value): boolean {
  return typeof value === 'object' && value !== null && literals.has(value);
}

/** The value as a filter or a call receives it. */
export function handOver(value: Value): Value {
  if (value instanceof PyTuple) return value.some(isLiteral) ? tuple(value.map(handOver)) : value;
  if (!isLiteral(value)) return value;
  const resolve = (item: Raw): Value => handOver(item as Value);
  return withMarkerReads(false, () =>
    value instanceof Map ? lazyDict(value, resolve) : lazyList(value as Value[], resolve),
  );
}
