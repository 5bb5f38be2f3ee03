import { resolve } from 'node:path';
import { isFile } from '../../local/paths.js';
import { InputError, type Location } from '../../model/errors.js';
import { pyStr } from '../../python/repr.js';
import { openYaml } from '../../roles/role-files.js';
import { readYamlText } from '../../yaml/read-text.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { moleculePlaceOf } from '../find/folders.js';
import { variablesWithNoDefault } from './interpolate.js';

export interface EnvFileOptions {
  envFile?: string | undefined;
  cwd?: string | undefined;
}

/** The file that `--env-file` names, or the project's `.env.yml`, which need not exist. */
export function envFileOf(projectDir: string, { envFile, cwd = '.' }: EnvFileOptions): string {
  if (envFile === undefined) return resolve(projectDir, '.env.yml');
  if (isFile(resolve(cwd, envFile))) return resolve(cwd, envFile);
  throw new InputError(`There is no env file "${envFile}".`, {
    fix: `Name a YAML file of variables. To leave a scenario out, write --exclude ${envFile}.`,
  });
}

/** They only fill in `molecule.yml`, where they win over the environment. Ansible does not see them. */
export function variablesIn(envFile: string): Record<string, string> {
  if (!isFile(envFile)) return {};
  const root = openYaml(envFile);
  if (root.given && !root.isMapping)
    throw root.error('An env file must be a YAML mapping.', 'Write each variable as NAME: value.');
  const textOf = ({ raw = null, text }: Cursor): string =>
    raw === null || typeof raw === 'boolean' || typeof raw === 'number' ? pyStr(raw) : text;
  return Object.fromEntries(root.entries().map(([name, at]) => [name, textOf(at)]));
}

/** The variables that a line of a scenario's configuration needs, and that are not set. */
export function unsetVariablesAt({ file, line }: Location, scenarioFile: string, options: EnvFileOptions): string[] {
  if (!isFile(file)) return [];
  const { projectDir } = moleculePlaceOf(scenarioFile);
  const names = variablesWithNoDefault(readYamlText(file).split('\n')[line - 1] ?? '');
  if (names.length === 0) return [];
  const known = { ...process.env, ...variablesIn(envFileOf(projectDir, options)) };
  return names.filter((name) => known[name] === undefined && !/^MOLECULE_\w*(DIRECTORY|FILE|_NAME)$/.test(name));
}
