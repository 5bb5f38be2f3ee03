import { readdirSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { nearestName } from '../model/errors.js';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const exists = (path: string): boolean => statOf(path) !== undefined;
export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isDirectory = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

export function resolveUserPath(dir: string, path: string): string {
  return resolve(dir, path.replace(/^~(?=\/|$)/, homedir()));
}

/** `stem.yml` or `stem.yaml` in a folder, whichever is there. */
export function yamlFileIn(folder: string, stem: string): string | undefined {
  return [`${stem}.yml`, `${stem}.yaml`].map((name) => join(folder, name)).find(isFile);
}

export function namesIn(folder: string): string[] {
  return isDirectory(folder) ? readdirSync(folder).sort() : [];
}

/** The path that exists and that a missing one is most likely a slip for. */
export function nearestPath(path: string): string | undefined {
  if (statOf(path)) return path;
  const folder = dirname(path) === path ? undefined : nearestPath(dirname(path));
  const name = folder && nearestName(basename(path), namesIn(folder));
  return folder && name ? join(folder, name) : undefined;
}
