import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { nearestName } from '../model/errors.js';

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
