import type { RawDict } from '../python/values.js';

export const NO_VARS: RawDict = new Map();

/** Later mappings win. One that stands alone is shared, not copied. */
export function mergeVars(...mappings: RawDict[]): RawDict {
  const filled = mappings.filter((mapping) => mapping.size > 0);
  return filled.length > 1 ? new Map(filled.flatMap((mapping) => [...mapping])) : (filled[0] ?? NO_VARS);
}
