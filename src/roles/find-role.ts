import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDirectory, namesIn, resolveUserPath } from '../local/paths.js';
import { didYouMean, InputError, type Location } from '../model/errors.js';
import { type Raw, sourceText } from '../python/values.js';

export interface RoleFolder {
  dir: string;
  shortName: string;
  collection: string | undefined;
}

export interface RoleSearch {
  rolesPath: readonly string[];
  collectionsPath: readonly string[];
  /** The folder of the playbook. */
  playDir: string;
  /** The controller's working folder, from which a path is tried last. */
  cwd: string;
  /** The `collections` keyword. */
  collections?: readonly string[];
  /** The folder of the role that depends on this one. */
  beside?: string | undefined;
}

/** The name in an entry of `roles` or `dependencies`. One with only a `src` goes by the last part of that. */
export function roleNameIn(entry: Raw): Raw {
  if (!(entry instanceof Map)) return entry;
  const source = sourceText(entry.get('src'))?.replace(/,.*/, '');
  return entry.get('role') ?? entry.get('name') ?? (source === undefined ? null : nameFromSource(source));
}

/** The name under which ansible-galaxy installs a role. A name on Galaxy stays whole, whatever it ends in. */
export function nameFromSource(source: string): string {
  if (!/[/:]/.test(source)) return source;
  const lastPart = source.replace(/\/+$/, '').replace(/.*[/:]/, '');
  return lastPart.replace(/\.git$/, '').replace(/\.(tar(\.\w+)?|tgz)$/, '');
}

export function collectionFolder(root: string, name: string): string {
  return join(root.replace(/\/ansible_collections\/?$/, ''), 'ansible_collections', ...name.split('.'));
}

export function findCollection(
  name: string,
  search: Pick<RoleSearch, 'collectionsPath' | 'playDir'>,
): string | undefined {
  return [join(search.playDir, 'collections'), ...search.collectionsPath]
    .map((root) => collectionFolder(root, name))
    .find(isDirectory);
}

/** Every folder of that name on a search path, the one that Ansible takes first. */
export function rolesNamed(name: string, roots: readonly string[]): string[] {
  return roots.map((root) => resolveUserPath(root, name)).filter(isDirectory);
}

export function rootsOf({ playDir, rolesPath, beside }: RoleSearch): string[] {
  return [join(playDir, 'roles'), ...rolesPath, ...(beside ? [dirname(beside)] : []), playDir];
}

function findInCollections(name: string, search: RoleSearch): RoleFolder | undefined {
  const qualified = /^(\w+\.\w+)\.([\w.]+)$/.exec(name);
  const shortName = qualified?.[2] ?? name;
  for (const collection of qualified?.[1] ? [qualified[1]] : (search.collections ?? [])) {
    const root = findCollection(collection, search);
    const dir = root && join(root, 'roles', ...shortName.split('.'));
    if (dir && isDirectory(dir)) return { dir, shortName, collection };
  }
  return undefined;
}

/** Where Ansible finds the role of this name. */
export function findRole(name: string, search: RoleSearch): RoleFolder | undefined {
  const inCollection = findInCollections(name, search);
  if (inCollection) return inCollection;
  const [dir] = rolesNamed(name, rootsOf(search));
  // Ansible follows links here, though not to a collection's role.
  if (dir !== undefined) return { dir: realpathSync(dir), shortName: name, collection: undefined };
  const [asPath] = rolesNamed(name, [search.cwd]);
  return asPath === undefined
    ? undefined
    : { dir: realpathSync(asPath), shortName: basename(name), collection: undefined };
}

export function missingRole(name: string, search: RoleSearch, location: Location | undefined): InputError {
  const roots = [...new Set(rootsOf(search))];
  const known = roots.flatMap((root) => namesIn(root).filter((entry) => isDirectory(join(root, entry))));
  return new InputError(`The role "${name}" was not found in ${roots.join(', ')}.`, {
    location,
    fix: didYouMean(name, known) ?? 'List it in requirements.yml, or add its folder to roles_path.',
  });
}
