import type { TaskDiff } from '../../../model/events.js';
import type { DiskEntry, DiskSnapshot } from './snapshot.js';

/** A path that was added (no `before`), removed (no `after`) or altered. */
export interface DiskChange {
  path: string;
  before: DiskEntry | undefined;
  after: DiskEntry | undefined;
}

/** What differs in content, type, mode, owner or link, sorted by path. Times alone are no difference. */
export function changesBetween(before: DiskSnapshot, after: DiskSnapshot): DiskChange[] {
  const changes: DiskChange[] = [];
  for (const [path, old] of before) {
    const now = after.get(path);
    if (now === undefined || !sameAttributes(old, now) || !sameContent(old, now))
      changes.push({ path, before: old, after: now });
  }
  for (const [path, now] of after) if (!before.has(path)) changes.push({ path, before: undefined, after: now });
  return changes.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** One diff a changed path. `note` says what became of it, unless only its text changed. */
export function diffSnapshots(before: DiskSnapshot, after: DiskSnapshot): TaskDiff[] {
  return changesBetween(before, after).map(describeChange);
}

export function describeChange({ path, before, after }: DiskChange): TaskDiff {
  const notes: string[] = [];
  if (before === undefined || after === undefined) {
    const entry = before ?? after;
    if (entry) notes.push(`${after ? 'added' : 'removed'}: ${describeEntry(entry)}`);
  } else if (!sameAttributes(before, after)) notes.push(`was ${describeEntry(before)}; is ${describeEntry(after)}`);

  const [old, now] = [before, after].map((entry) => (entry ? entry.text : ''));
  const hasText = old !== undefined && now !== undefined && old !== now;
  if (!hasText && before && after && !sameContent(before, after)) {
    const verb = before.size === after.size && !(before.digest && after.digest) ? 'rewritten' : 'content changed';
    notes.push(`${verb}: ${before.size} bytes, then ${after.size}`);
  }
  return { path, ...(hasText && { before: old, after: now }), ...(notes.length > 0 && { note: notes.join('; ') }) };
}

/** `file 0644 root:root`, or `link to /usr/bin/x root:root`. */
export function describeEntry({ type, mode, owner, group, linkTarget }: DiskEntry): string {
  return `${type} ${type === 'link' ? `to ${linkTarget}` : mode.toString(8).padStart(4, '0')} ${owner}:${group}`;
}

function sameAttributes(a: DiskEntry, b: DiskEntry): boolean {
  return (
    a.type === b.type &&
    a.mode === b.mode &&
    a.owner === b.owner &&
    a.group === b.group &&
    a.linkTarget === b.linkTarget
  );
}

function sameContent(a: DiskEntry, b: DiskEntry): boolean {
  if (a.type !== 'file' || b.type !== 'file') return true;
  if (a.digest !== undefined && b.digest !== undefined) return a.digest === b.digest;
  return a.size === b.size && a.mtime === b.mtime;
}
