import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { exists, isFile } from '../../local/paths.js';
import { foldersAbove } from '../../roles/galaxy.js';
import { type Found, looksLikeScenario, scenarioFiles } from './folders.js';

const PACKAGE_FOLDERS = ['node_modules', 'site-packages', '__pycache__'];
/** What ansible-galaxy leaves in a role and in a collection, and what marks a Python environment. */
const INSTALL_MARKS = ['meta/.galaxy_install_info', 'MANIFEST.json', 'pyvenv.cfg'];

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

function ignoreFileIn(folder: string): IgnoreFile[] {
  const file = join(folder, '.gitignore');
  return isFile(file) ? [{ folder, rules: ignore({ ignorecase: false }).add(readFileSync(file, 'utf8')) }] : [];
}

/** `files` has the deepest last. As in git, the deepest that has a rule for the path decides. */
function isIgnored(path: string, files: IgnoreFile[], end = ''): boolean {
  const answers = files.map(({ folder, rules }) => rules.test(relative(folder, path) + end));
  return answers.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

/** Those of the repository's folders above this one. They do not count when they hide the very folder that was asked for. */
function ignoreFilesAbove(folder: string): IgnoreFile[] {
  const above = foldersAbove(folder, Number.POSITIVE_INFINITY).slice(1).reverse();
  if (above[0] === undefined || !exists(join(above[0], '.git'))) return [];
  const files = above.flatMap(ignoreFileIn);
  return isIgnored(folder, files, '/') ? [] : files;
}

function isSubmodule(folder: string): boolean {
  const link = join(folder, '.git');
  return isFile(link) && /[\\/]modules[\\/]/.test(readFileSync(link, 'utf8'));
}

function isInstalled(folder: string): boolean {
  if (PACKAGE_FOLDERS.includes(basename(folder))) return true;
  return INSTALL_MARKS.some((mark) => exists(join(folder, mark))) || isSubmodule(folder);
}

/** Links are not followed: roles link to themselves from their tests. */
function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
      .map(({ name }) => join(folder, name))
      .sort();
  } catch {
    return [];
  }
}

/** Molecule takes the folders right under `molecule/`, and in a collection's `extensions/` those at any depth. */
function isScenarioFolder(folder: string): boolean {
  const isInPlace = basename(dirname(folder)) === 'molecule' || folder.includes('/extensions/molecule/');
  return isInPlace && isFile(join(folder, 'molecule.yml'));
}

function search(folder: string, above: IgnoreFile[], onlyMolecule: boolean): Found[] {
  // A checkout of its own is not under the rules of the one around it.
  const ignoreFiles = [...(exists(join(folder, '.git')) ? [] : above), ...ignoreFileIn(folder)];
  const kept = (found: Found[]): Found[] => found.filter(({ path }) => !isIgnored(path, ignoreFiles));
  // What lies deeper in a scenario's folder is its fixtures.
  if (isScenarioFolder(folder)) return kept([{ kind: 'molecule', path: join(folder, 'molecule.yml') }]);
  const files = basename(folder) === 'scenarios' ? kept(scenarioFiles(folder)) : [];
  if (files.some(looksLikeScenario)) return onlyMolecule ? [] : files;
  const found = subfolders(folder)
    .filter((each) => !isIgnored(each, ignoreFiles, '/') && !isInstalled(each))
    .flatMap((each) => search(each, ignoreFiles, onlyMolecule));
  // As in a role's own folder, scenario files stand in for the Molecule scenarios beside them.
  const isConverted = found.some(({ path }) => dirname(path) === join(folder, 'scenarios'));
  const replaced = isConverted ? ['molecule', 'extensions/molecule'].map((name) => `${join(folder, name)}/`) : [];
  return found.filter(({ path }) => !replaced.some((start) => path.startsWith(start)));
}

/** Every scenario below a folder, but for those that git ignores and those of installed dependencies. */
export function searchBelow(folder: string, onlyMolecule: boolean): Found[] {
  return search(folder, ignoreFilesAbove(folder), onlyMolecule);
}
