import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { nearestName } from '../errors.js';
import type { Cursor } from '../schema/cursor.js';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? readdirSync(folder).sort() : [];
}

export function isRole(folder: string): boolean {
  const hasMain = (part: string): boolean =>
    namesIn(join(folder, part)).some((name) => /^main(\.(ya?ml|json))?$/.test(name));
  return hasMain('tasks') || hasMain('meta');
}

/** The path that exists and that a missing one is most likely a slip for. */
export function nearestPath(path: string): string | undefined {
  if (statOf(path)) return path;
  const folder = dirname(path) === path ? undefined : nearestPath(dirname(path));
  const name = folder && nearestName(basename(path), namesIn(folder));
  return folder && name ? join(folder, name) : undefined;
}

/** The absolute path of a file or folder that a scenario in `dir` names. */
export function existingPath(at: Cursor, dir: string, type: 'file' | 'folder', what: string): string {
  const path = resolve(dir, at.text);
  const stat = statOf(path);
  if (stat && stat.isDirectory() === (type === 'folder')) return path;
  if (stat) throw at.error(`The ${what} "${at.text}" is not a ${type}.`, `Name a ${type}.`);
  const nearest = nearestPath(path) ?? [resolve(dir, '..', at.text), resolve(dir, 'roles', at.text)].find(statOf);
  throw at.error(
    `The ${what} "${at.text}" does not exist.`,
    nearest ? `Did you mean "${relative(dir, nearest)}"?` : 'Paths are relative to the scenario file.',
  );
}
