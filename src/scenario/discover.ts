import { basename, join, relative, resolve } from 'node:path';
import { isDirectory, isFile, nearestPath, statOf } from '../local/paths.js';
import { InputError } from '../model/errors.js';
import { isRole } from '../roles/role-files.js';
import {
  type Found,
  looksLikeScenario,
  moleculeFiles,
  moleculeFilesOf,
  moleculePlaceOf,
  NESTED_DEPTH,
  scenarioFiles,
  TEST_FOLDERS,
} from './find/folders.js';
import { searchBelow } from './find/search.js';

export interface Discovered extends Found {
  /** The user asked for this very scenario. */
  isNamed?: boolean;
  /** It lay somewhere below the folder that was given, so its name alone does not say what it tests. */
  isSearched?: boolean;
}

/**
 * What `paths` hold, or `cwd` without any. With `preferMolecule`, scenario files do not hide the Molecule scenarios
 * beside them. Finding nothing is an InputError.
 */
export function discover(paths: string[], cwd: string, preferMolecule = false): Discovered[] {
  const found =
    paths.length > 0
      ? paths.flatMap((path) => discoverPath(path, cwd, preferMolecule))
      : discoverHere(cwd, preferMolecule);
  const byPath = new Map<string, Discovered>();
  for (const one of found) byPath.set(one.path, { ...byPath.get(one.path), ...one });
  return [...byPath.values()];
}

function discoverHere(cwd: string, preferMolecule: boolean): Discovered[] {
  const found = firstOf(
    () => inProject(cwd, preferMolecule),
    () => (basename(cwd) === 'scenarios' ? scenarioFiles(cwd) : []),
    () => below(cwd, preferMolecule),
    () => bareRole(cwd),
  );
  if (found.length > 0) return found;
  throw new InputError(
    'Found nothing to run: this folder has no tasks/main.yml, and there is no scenarios/*.yml or molecule/ in or below it.',
    { fix: 'Run it in a role, or name a scenario file or a role folder.' },
  );
}

function discoverPath(typed: string, cwd: string, preferMolecule: boolean): Discovered[] {
  const path = resolve(cwd, typed);
  const stat = statOf(path);
  if (!stat) {
    const nearest =
      nearestPath(path) ?? ['.yml', '.yaml'].map((end) => join(cwd, 'scenarios', typed + end)).find(statOf);
    throw new InputError(`There is no file or folder "${typed}".`, {
      fix: nearest ? `Did you mean "${relative(cwd, nearest)}"?` : 'Name a scenario file or a role folder.',
    });
  }
  if (!stat.isDirectory())
    return [{ kind: basename(path) === 'molecule.yml' ? 'molecule' : 'file', path, isNamed: true }];
  const found = inFolder(path, preferMolecule);
  if (found.length > 0) return found.length === 1 ? found.map((one) => ({ ...one, isNamed: true })) : found;
  throw new InputError(`Found nothing to run in "${typed}": it holds no scenario and is not a role.`, {
    fix: 'Name a scenario file, a folder of them, or a role folder.',
  });
}

function firstOf(...ways: (() => Discovered[])[]): Discovered[] {
  for (const way of ways) {
    const found = way();
    if (found.length > 0) return found;
  }
  return [];
}

function inFolder(folder: string, preferMolecule: boolean): Discovered[] {
  const config = join(folder, 'molecule.yml');
  const isScenario =
    isFile(config) &&
    basename(moleculePlaceOf(config).moleculeDir) === 'molecule' &&
    moleculeFilesOf(folder).length === 0;
  const isMolecule = isScenario || basename(folder) === 'molecule';
  const files = isRole(folder) || isFile(config) ? [] : scenarioFiles(folder);
  return firstOf(
    () => (isMolecule ? moleculeFiles(folder, NESTED_DEPTH) : inProject(folder, preferMolecule)),
    () => (basename(folder) === 'scenarios' || files.some(looksLikeScenario) ? files : []),
    () => below(folder, preferMolecule),
    () => bareRole(folder),
    // Whatever YAML it has is then taken for scenarios, so that the user hears what is wrong with it.
    () => moleculeFiles(folder, 0),
    () => files,
  );
}

function inProject(folder: string, preferMolecule: boolean): Discovered[] {
  const ways = [() => scenarioFiles(join(folder, 'scenarios')), () => moleculeFilesOf(folder)];
  return firstOf(...(preferMolecule ? ways.reverse() : ways));
}

/** Of a role, only its tests are searched: other roles below it are its examples or dependencies. */
function below(folder: string, preferMolecule: boolean): Discovered[] {
  const tops = isDirectory(join(folder, 'tasks')) ? TEST_FOLDERS.map((name) => join(folder, name)) : [folder];
  const search = (onlyMolecule: boolean): Discovered[] =>
    tops.flatMap((top) => searchBelow(top, onlyMolecule)).map((one) => ({ ...one, isSearched: true }));
  return firstOf(
    () => (preferMolecule ? search(true) : []),
    () => search(false),
  );
}

function bareRole(folder: string): Discovered[] {
  return isRole(folder) ? [{ kind: 'role', path: folder }] : [];
}
