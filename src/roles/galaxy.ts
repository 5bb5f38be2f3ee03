import { basename, dirname, join } from 'node:path';
import { statOf, yamlFileIn } from '../local/paths.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { openYaml, roleMeta } from './role-files.js';

/** Every name by which a playbook may know the role. Those with a namespace come first. */
export function roleNames(role: string): string[] {
  const info = roleMeta(role)?.get('galaxy_info');
  const folder = basename(role);
  const bare = folder.replace(/^ansible[-_.](role[-_.])?/, '').replace(/^.*\./, '');
  const spellings = (names: (string | undefined)[]): string[] =>
    names.flatMap((name) => (name && /^[\w-]+$/.test(name) ? [name, name.toLowerCase().replaceAll('-', '_')] : []));
  const shortNames = spellings([info?.get('role_name').optionalText, bare]);
  const namespaces = spellings([info?.get('namespace').optionalText, info?.get('author').optionalText]);
  const qualified = namespaces.flatMap((namespace) => shortNames.map((name) => `${namespace}.${name}`));
  return [...new Set([...qualified, folder, ...shortNames.flatMap((name) => [name, `ansible-role-${name}`])])];
}

export interface Collection {
  /** `namespace.name` */
  name: string;
  dir: string;
  version: string | undefined;
  /** Version ranges by collection. */
  dependencies: Cursor;
}

/** From `MANIFEST.json` in an installed collection, or `galaxy.yml` in its source. */
export function collectionAt(dir: string): Collection | undefined {
  const manifest = join(dir, 'MANIFEST.json');
  const file = statOf(manifest) ? manifest : yamlFileIn(dir, 'galaxy');
  if (file === undefined) return undefined;
  const info = file === manifest ? openYaml(file).get('collection_info') : openYaml(file);
  const name = `${info.get('namespace').text}.${info.get('name').text}`;
  if (!/^\w+\.\w+$/.test(name)) return undefined;
  return { name, dir, version: info.get('version').optionalText, dependencies: info.get('dependencies') };
}

/** The folder and those above it, up to the top of its repository. */
export function foldersAbove(folder: string, most = 6): string[] {
  const isTop = most === 1 || dirname(folder) === folder || statOf(join(folder, '.git'));
  return isTop ? [folder] : [folder, ...foldersAbove(dirname(folder), most - 1)];
}

export function collectionAround(folder: string): Collection | undefined {
  const top = foldersAbove(folder).find((dir) => yamlFileIn(dir, 'galaxy') ?? statOf(join(dir, 'MANIFEST.json')));
  return top === undefined ? undefined : collectionAt(top);
}
