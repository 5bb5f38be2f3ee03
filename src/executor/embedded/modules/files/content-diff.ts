import { isUtf8 } from 'node:buffer';
import { type FileStat, type Host, HostError } from '../../../../host/host.js';
import type { TaskDiff } from '../../../../model/events.js';

/** Ansible's own `max_diff_size`. */
const MAX_DIFF_BYTES = 104_448;

export const NO_CONTENT = Buffer.alloc(0);

/** One side of a diff: its bytes, or only their number when they were not read. */
export type DiffSide = Buffer | number;

export function showContentDiff(
  context: { showDiff(diff: TaskDiff): void },
  path: string,
  before: DiffSide,
  after: DiffSide,
): void {
  const [sizeBefore, sizeAfter] = [before, after].map((side) => (typeof side === 'number' ? side : side.length));
  const sizes = `${sizeBefore} bytes before, ${sizeAfter} after`;
  if (!isShowable(before) || !isShowable(after)) {
    context.showDiff({ path, note: `The content is too large to show: ${sizes}.` });
  } else if ([before, after].some((side) => side.includes(0) || !isUtf8(side))) {
    context.showDiff({ path, note: `The content is binary: ${sizes}.` });
  } else if (before.equals(after)) {
    context.showDiff({ path, note: 'The file is created or replaced, with no change of content.' });
  } else {
    context.showDiff({ path, before: before.toString(), after: after.toString() });
  }
}

function isShowable(side: DiffSide): side is Buffer {
  return typeof side !== 'number' && side.length <= MAX_DIFF_BYTES;
}

/** Reads a target's file only if it could be shown. */
export async function diffSideOf(host: Host, path: string, stat: FileStat | undefined): Promise<DiffSide> {
  if (stat?.type !== 'file') return NO_CONTENT;
  if (stat.size > MAX_DIFF_BYTES) return stat.size;
  try {
    return await host.read(path);
  } catch (error) {
    if (error instanceof HostError) return stat.size;
    throw error;
  }
}

/** The first of many changes, one a line, for a note. */
export function listSome(lines: readonly string[]): string {
  const shown = lines.slice(0, 20);
  return [...shown, ...(lines.length > shown.length ? [`and ${lines.length - shown.length} more`] : [])].join('\n');
}
