import type { Location } from '../model/errors.js';
import type { RawDict } from '../python/values.js';
import { locationsOf } from '../yaml/locations.js';

export const NO_VARS: RawDict = new Map();

const mergedFrom = new WeakMap<RawDict, RawDict[]>();

/** Later mappings win. One that stands alone is shared, not copied. */
export function mergeVars(...mappings: RawDict[]): RawDict {
  const filled = mappings.filter((mapping) => mapping.size > 0);
  if (filled.length < 2) return filled[0] ?? NO_VARS;
  const merged = new Map(filled.flatMap((mapping) => [...mapping]));
  mergedFrom.set(merged, filled);
  return merged;
}

/** Where a variable's value was written, also in a mapping that was merged from others. */
export function locateVariable(vars: RawDict, name: string): Location | undefined {
  const source = mergedFrom.get(vars)?.findLast((part) => part.has(name));
  return source ? locateVariable(source, name) : locationsOf(vars)?.values.get(name);
}
