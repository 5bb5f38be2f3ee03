import { structuredPatch } from 'diff';
import type { TaskDiff } from '../model/events.js';

export interface DiffLine {
  sign: '-' | '+' | ' ' | '…';
  text: string;
}

const MOST_EDITS = 5000;

/** The changed lines of a diff, with a little context. */
export function diffLines({ before = '', after = '' }: TaskDiff): DiffLine[] {
  const patch = structuredPatch('', '', before, after, '', '', { context: 2, maxEditLength: MOST_EDITS });
  if (patch === undefined) return [{ sign: '…', text: 'too many changes to show' }];
  return patch.hunks.flatMap((hunk, index): DiffLine[] => [
    ...(index > 0 ? [{ sign: '…', text: '' } as const] : []),
    ...hunk.lines.map((line): DiffLine => {
      const sign = line[0];
      return { sign: sign === '-' || sign === '+' || sign === ' ' ? sign : '…', text: line.slice(1) };
    }),
  ]);
}
