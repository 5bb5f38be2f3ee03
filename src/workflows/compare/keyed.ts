import type { Difference } from '../../model/results.js';

/** How two tables of descriptions differ. */
export function keyedDifferences(
  area: Difference['area'],
  before: Map<string, string>,
  after: Map<string, string>,
): Difference[] {
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((subject): Difference[] => {
    const [old, now] = [before.get(subject), after.get(subject)];
    if (old === now) return [];
    if (old === undefined || now === undefined)
      return [{ area, subject, change: old === undefined ? 'added' : 'removed', detail: old ?? now ?? '' }];
    return [{ area, subject, change: 'changed', detail: `was ${old}; is ${now}` }];
  });
}

export function described<T>(table: Map<string, T>, describe: (value: T) => string): Map<string, string> {
  return new Map(Array.from(table, ([name, value]) => [name, describe(value)]));
}
