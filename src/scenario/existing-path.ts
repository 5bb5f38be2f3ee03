import { relative, resolve } from 'node:path';
import { nearestPath, statOf } from '../local/paths.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { CannotRunError } from './cannot-run.js';

/** The absolute path of a file or folder that a scenario in `dir` names. */
export function existingPath(at: Cursor, dir: string, type: 'file' | 'folder', what: string): string {
  const path = resolve(dir, at.text);
  const stat = statOf(path);
  if (stat && stat.isDirectory() === (type === 'folder')) return path;
  if (stat) throw at.error(`The ${what} "${at.text}" is not a ${type}.`, `Name a ${type}.`);
  const nearest = nearestPath(path) ?? [resolve(dir, '..', at.text), resolve(dir, 'roles', at.text)].find(statOf);
  throw new CannotRunError(`The ${what} "${at.text}" does not exist.`, {
    location: at.location,
    fix: nearest ? `Did you mean "${relative(dir, nearest)}"?` : 'Paths are relative to the scenario file.',
  });
}
