import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Project } from '../../../roles/project.js';
import { givenSettingsOf } from '../../../roles/settings/configuration.js';
import { HONOURED } from '../../../roles/settings/honoured.js';

export type PluginKind = 'filter' | 'test' | 'lookup';

const PLUGIN_FOLDERS = [
  'library',
  'module_utils',
  'collections',
  ...['action', 'filter', 'test', 'lookup'].map((kind) => `${kind}_plugins`),
];

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The folders among `dirs` that hold anything to borrow. */
export function dirsWithPlugins(dirs: readonly string[]): string[] {
  return [...new Set(dirs)].filter((dir) => PLUGIN_FOLDERS.some((name) => isFolder(join(dir, name))));
}

/** The folders of plugins that the project's settings name. */
export function configuredFolders(kind: PluginKind, project: Project): string[] {
  if (kind === 'filter') return project.filterPluginsPath;
  return givenSettingsOf(project).find(HONOURED[`${kind}PluginsPath`])?.folders() ?? [];
}

/** Every word in the names and text of the user's own plugins of a kind. Only such a word can be the name of one. */
export function wordsInOwnPlugins(kind: PluginKind, dirs: readonly string[], project: Project): Set<string> {
  const folders = [...dirs.map((dir) => join(dir, `${kind}_plugins`)), ...configuredFolders(kind, project)];
  const files = folders
    .filter(isFolder)
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith('.py'));
  return new Set(files.flatMap((file) => [parse(file).name, ...(readFileSync(file, 'utf8').match(/\w+/g) ?? [])]));
}
