import { HARMLESS } from './harmless.js';
import { HONOURED } from './honoured.js';
import type { Names } from './names.js';
import { HANDED_OVER, HANDED_OVER_BY_TASK, REFUSED } from './restricted.js';

export type SettingClass = 'honoured' | 'harmless' | 'handed over' | 'refused';

/** The first row that has a name decides. `HANDED_OVER` also bounds the values of some of the rows above it. */
export const SETTINGS: readonly { class: SettingClass; names: Names }[] = [
  ...Object.values(HONOURED).map((names) => ({ class: 'honoured' as const, names })),
  ...HARMLESS.map(({ names }) => ({ class: 'harmless' as const, names })),
  ...[...HANDED_OVER, ...HANDED_OVER_BY_TASK].map(({ names }) => ({ class: 'handed over' as const, names })),
  ...REFUSED.map(({ names }) => ({ class: 'refused' as const, names })),
];

/** A name in a row that ends in `*` stands for all that begin so. */
export function classOf(name: string): SettingClass | undefined {
  const matches = (known: string): boolean =>
    known === name || (known.endsWith('*') && name.startsWith(known.slice(0, -1)));
  return SETTINGS.find(({ names }) => names.some(matches))?.class;
}
