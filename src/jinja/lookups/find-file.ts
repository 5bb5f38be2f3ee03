import { normalize, resolve } from 'node:path';
import { messageOf, RolecallError } from '../../model/errors.js';
import { TemplateError } from '../../python/errors.js';
import { isVault, vaultDecrypter } from '../../yaml/vault.js';
import { dirName, expandUser, joinPath, statOf } from '../local-paths.js';
import type { Templar } from '../plugin.js';
import { readWhole } from '../read-whole.js';

export interface SearchPlaces {
  /** As `ansible_search_path`. */
  dirs: readonly string[];
  /** The playbook's folder. */
  baseDir: string;
  inRole: boolean;
}

export function placesOf({ host, scope }: Templar): SearchPlaces {
  const playbookDir = scope.get('playbook_dir');
  const baseDir = typeof playbookDir === 'string' ? playbookDir : (host.searchPath?.at(-1) ?? process.cwd());
  return { dirs: host.searchPath ?? [baseDir], baseDir, inRole: scope.get('role_path') !== undefined };
}

/** Where Ansible looks for `name`, in order. `folder` is `files`, `templates`, `vars`, or empty for none. */
export function searchedPaths({ dirs, baseDir, inRole }: SearchPlaces, folder: string, name: string): string[] {
  if (/^[~/]/.test(name)) return [normalize(expandUser(name))];
  const under = (dir: string) => [
    ...(name.split('/')[0] === folder ? [] : [joinPath(dir, folder, name)]),
    joinPath(dir, name),
  ];
  const aboveTasks = (parent: string) =>
    inRole && parent.endsWith('/tasks') ? [joinPath(dirName(parent), folder, name), joinPath(parent, name)] : [];
  return [...dirs.flatMap((dir) => [...aboveTasks(dirName(dir)), ...under(dir)]), ...under(baseDir)];
}

export function findFile(places: SearchPlaces, folder: string, name: string): string | undefined {
  const found = searchedPaths(places, folder, name).find((path) => statOf(path));
  return found && resolve(found);
}

/** The bytes of a file on the controller, decrypted if it is a vault. */
export function readFoundFile(path: string, { host }: Templar): Buffer {
  let bytes: Buffer;
  try {
    bytes = readWhole(path);
  } catch (error) {
    if (error instanceof RolecallError) throw error;
    throw new TemplateError(`Unable to access the file '${path}': ${messageOf(error)}`);
  }
  return isVault(bytes) ? (host.decrypt ?? vaultDecrypter())(bytes.toString()) : bytes;
}

/** A file that a lookup names, from `files/` or beside it. */
export function readNamedFile(name: string, templar: Templar): Buffer {
  const path = findFile(placesOf(templar), 'files', name);
  if (path === undefined)
    throw new TemplateError(`Unable to access the file '${name}': File not found. Use -vvvvv to see paths searched.`);
  return readFoundFile(path, templar);
}
