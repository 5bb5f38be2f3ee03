import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDirectory, isFile, namesIn } from '../../local/paths.js';
import { foldersAbove } from '../../roles/galaxy.js';

/** A scenario file, a `molecule.yml`, or the folder of a role that has neither. The path is absolute. */
export interface Found {
  kind: 'file' | 'molecule' | 'role';
  path: string;
}

/** Files of Ansible's own that people keep beside scenarios. */
const NOT_SCENARIOS = /^(\.|(requirements|collections|galaxy)\.ya?ml$)/;
const SCENARIO_KEY = /(^|[{,]\s*)["']?targets["']?\s*:|^(role|playbook|expect):/m;
export const NESTED_DEPTH = 4;
export const TEST_FOLDERS = ['tests', 'test'];

export function scenarioFiles(folder: string): Found[] {
  return namesIn(folder)
    .filter((name) => /\.ya?ml$/i.test(name) && !NOT_SCENARIOS.test(name))
    .map((name): Found => ({ kind: 'file', path: join(folder, name) }))
    .filter(({ path }) => !isDirectory(path));
}

/** Other tools keep YAML in folders named `scenarios` too. */
export function looksLikeScenario({ path }: Found): boolean {
  return isFile(path) && SCENARIO_KEY.test(readFileSync(path, 'utf8'));
}

export function moleculeFiles(folder: string, depth: number): Found[] {
  const path = join(folder, 'molecule.yml');
  const below = (): Found[] =>
    namesIn(folder).flatMap((name) => (name.startsWith('.') ? [] : moleculeFiles(join(folder, name), depth - 1)));
  if (!isFile(path)) return depth > 0 ? below() : [];
  // Beside the scenarios, a file of that name is their base config.
  const scenarios = basename(folder) === 'molecule' && depth > 0 ? below() : [];
  return scenarios.length > 0 ? scenarios : [{ kind: 'molecule', path }];
}

/** The Molecule scenarios of a role or collection, where Molecule looks for them. */
export function moleculeFilesOf(project: string): Found[] {
  return [
    ...moleculeFiles(join(project, 'molecule'), 1),
    ...moleculeFiles(join(project, 'extensions', 'molecule'), NESTED_DEPTH),
  ];
}

export interface MoleculePlace {
  /** Molecule's name for the scenario. */
  name: string;
  dir: string;
  moleculeDir: string;
  /** The role, collection or repository that holds `molecule/`. */
  projectDir: string;
}

export function moleculePlaceOf(file: string): MoleculePlace {
  const dir = dirname(file);
  const moleculeDir = foldersAbove(dirname(dir)).find((each) => basename(each) === 'molecule') ?? dirname(dir);
  const holder = dirname(moleculeDir);
  const projectDir = basename(holder) === 'extensions' ? dirname(holder) : holder;
  return { name: dir.slice(moleculeDir.length + 1), dir, moleculeDir, projectDir };
}
