import { realpathSync } from 'node:fs';
import { extname, join } from 'node:path';
import { exists, isDirectory, isFile, namesIn } from '../local/paths.js';
import { loadYamlFile } from '../yaml/load.js';
import { Cursor } from '../yaml/schema/cursor.js';

const YAML_ENDINGS = ['.yml', '.yaml', '.json'];

export type RolePart = 'tasks' | 'handlers' | 'vars' | 'defaults';

/** `name` in `dir`, with or without a YAML ending. */
export function findYaml(dir: string, name: string, { bareFirst = false, folders = false } = {}): string | undefined {
  const endings = bareFirst ? ['', ...YAML_ENDINGS] : [...YAML_ENDINGS, ''];
  return endings.map((ending) => join(dir, name + ending)).find(folders ? exists : isFile);
}

/** What a role has for one of its parts: `main`, or the file that `tasks_from` and its kin name. Variables may be a folder. */
export function rolePart(role: string, part: RolePart, from?: string): string | undefined {
  const folders = part === 'vars' || part === 'defaults';
  return findYaml(join(role, part), from ?? 'main', { bareFirst: from !== undefined, folders });
}

export function metaFile(role: string, name: 'main' | 'argument_specs' = 'main'): string | undefined {
  return findYaml(join(role, 'meta'), name);
}

/** The file that holds `argument_specs`, if the role has any. */
export function argumentSpecsFile(role: string): string | undefined {
  return metaFile(role, 'argument_specs') ?? metaFile(role);
}

export function isRole(folder: string): boolean {
  return (rolePart(folder, 'tasks') ?? metaFile(folder)) !== undefined;
}

/** The file itself, or the YAML files beneath a folder in the order in which Ansible reads them. */
export function yamlFilesAt(path: string, above: string[] = []): string[] {
  if (!isDirectory(path)) return [path];
  const real = realpathSync(path);
  if (above.includes(real)) return [];
  return namesIn(path)
    .filter((name) => !name.startsWith('.') && !name.endsWith('~'))
    .filter((name) => extname(name) === '' || (YAML_ENDINGS.includes(extname(name)) && !isDirectory(join(path, name))))
    .flatMap((name) => yamlFilesAt(join(path, name), [...above, real]));
}

/** For reading a file's text as typed. Nothing in it is a template. */
export function openYaml(file: string): Cursor {
  return Cursor.root(loadYamlFile(file, { trusted: false }), file);
}

export function roleMeta(role: string): Cursor | undefined {
  const file = metaFile(role);
  return file === undefined ? undefined : openYaml(file);
}
