import { posix } from 'node:path';
import type { DiskEntry, DiskSnapshot } from '../../host/state/disk/snapshot.js';

/** By folder, the paths that no other disk has, in an order that does not depend on what varies in their names. */
function ownPaths(disk: DiskSnapshot, others: DiskSnapshot[]): Map<string, string[]> {
  const isOwn = (path: string): boolean => disk.has(path) && !others.some((other) => other.has(path));
  // Backups differ only in their numbers, and several may be made at the same moment.
  const theirs = others.map((other) => new Set([...other.keys()].filter((path) => !disk.has(path)).map(shapeOf)));
  const sharedShape = (path: string): string =>
    theirs.every((shapes) => shapes.has(shapeOf(path))) ? shapeOf(path) : '';
  const rank = ([path, { type, mtime }]: [string, DiskEntry]): string =>
    `${type} ${endingOf(path)} ${sharedShape(path)} ${mtime}`;
  const own = [...disk].filter(([path]) => isOwn(path) && !isOwn(posix.dirname(path)));
  const folders = new Map<string, string[]>();
  for (const [path] of own.sort((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
    folders.set(posix.dirname(path), [...(folders.get(posix.dirname(path)) ?? []), path]);
  }
  return folders;
}

const shapeOf = (path: string): string => path.replace(/\d+/g, '0');
const endingOf = (path: string): string => /\.[a-z]{1,5}$/.exec(path)?.[0] ?? '';

function moved(disk: DiskSnapshot, names: Map<string, string>): DiskSnapshot {
  const renamed = (path: string): string =>
    names.get(path) ?? (path === '/' ? path : posix.join(renamed(posix.dirname(path)), posix.basename(path)));
  const inSnapshot = ([path, entry]: [string, DiskEntry]): [string, DiskEntry] => [
    renamed(path),
    entry.linkTarget === undefined ? entry : { ...entry, linkTarget: renamedTarget(path, entry.linkTarget) },
  ];
  const renamedTarget = (link: string, target: string): string => {
    const path = posix.resolve(posix.dirname(link), target);
    return renamed(path) === path ? target : renamed(path);
  };
  return new Map(Array.from(disk, inSnapshot));
}

/**
 * Gives one name to files that have another on every disk, so that all else about them is still compared. That takes as
 * many of them in a folder on each disk. The first disk is the embedded executor's, and `renamed` has its paths.
 */
export function unifyVaryingNames(disks: DiskSnapshot[]): { disks: DiskSnapshot[]; renamed: string[] } {
  if (disks.length < 3) return { disks, renamed: [] };
  const own = disks.map((disk, at) => ownPaths(disk, disks.toSpliced(at, 1)));
  const names = disks.map(() => new Map<string, string>());
  for (const [folder, ours] of own[0] ?? []) {
    const endings = (paths: string[] = []): string => paths.map((path) => `*${endingOf(path)}`).join();
    if (own.some((folders) => endings(folders.get(folder)) !== endings(ours))) continue;
    for (const [side, folders] of own.entries()) {
      for (const [at, path] of (folders.get(folder) ?? []).entries())
        names[side]?.set(path, posix.join(folder, `<varying name ${at + 1}>${endingOf(path)}`));
    }
  }
  const renamed = [...(names[0]?.keys() ?? [])];
  if (renamed.length === 0) return { disks, renamed };
  // A folder with a varying name may hold more of them.
  const inner = unifyVaryingNames(disks.map((disk, side) => moved(disk, names[side] ?? new Map())));
  return { disks: inner.disks, renamed: [...renamed, ...inner.renamed] };
}
