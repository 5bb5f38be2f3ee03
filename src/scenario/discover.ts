import { basename, join, relative, resolve } from 'node:path';
import { namesIn, nearestPath, statOf } from '../local/paths.js';
import { InputError } from '../model/errors.js';
import { isRole } from '../roles/role-files.js';

/** A scenario file, a `molecule.yml`, or the folder of a role that has neither. The path is absolute. */
export interface Discovered {
  kind: 'file' | 'molecule' | 'role';
  path: string;
}

/** Files of Ansible's own that people keep beside scenarios. */
const NOT_SCENARIOS = /^(\.|(requirements|collections|galaxy)\.ya?ml$)/;
const MOLECULE_DEPTH = 4;

/** What `paths` hold, or `cwd` without any. Finding nothing is an InputError. */
export function discover(paths: string[], cwd: string): Discovered[] {
  const found = paths.length > 0 ? paths.flatMap((path) => discoverPath(path, cwd)) : discoverHere(cwd);
  return [...new Map(found.map((one) => [one.path, one])).values()];
}

function discoverHere(cwd: string): Discovered[] {
  const found = inProject(cwd);
  if (found.length === 0 && basename(cwd) === 'scenarios') found.push(...scenarioFiles(cwd));
  if (found.length > 0) return found;
  throw new InputError(
    'Found nothing to run: this folder has no scenarios/*.yml, no molecule/ and no tasks/main.yml.',
    {
      fix: 'Run it in a role, or name a scenario file or a role folder.',
    },
  );
}

function discoverPath(typed: string, cwd: string): Discovered[] {
  const path = resolve(cwd, typed);
  const stat = statOf(path);
  if (!stat) {
    const nearest =
      nearestPath(path) ?? ['.yml', '.yaml'].map((end) => join(cwd, 'scenarios', typed + end)).find(statOf);
    throw new InputError(`There is no file or folder "${typed}".`, {
      fix: nearest ? `Did you mean "${relative(cwd, nearest)}"?` : 'Name a scenario file or a role folder.',
    });
  }
  if (!stat.isDirectory()) return [{ kind: basename(path) === 'molecule.yml' ? 'molecule' : 'file', path }];
  const isMolecule = basename(path) === 'molecule' || statOf(join(path, 'molecule.yml'));
  const found = isMolecule ? moleculeFiles(path, MOLECULE_DEPTH) : inProject(path);
  if (found.length === 0) found.push(...scenarioFiles(path));
  if (found.length > 0) return found;
  throw new InputError(`Found nothing to run in "${typed}": it holds no scenario and is not a role.`, {
    fix: 'Name a scenario file, a folder of them, or a role folder.',
  });
}

function inProject(folder: string): Discovered[] {
  const own = scenarioFiles(join(folder, 'scenarios'));
  if (own.length > 0) return own;
  const molecule = [
    ...moleculeFiles(join(folder, 'molecule'), 1),
    ...moleculeFiles(join(folder, 'extensions', 'molecule'), MOLECULE_DEPTH),
  ];
  if (molecule.length > 0) return molecule;
  return isRole(folder) ? [{ kind: 'role', path: folder }] : [];
}

function scenarioFiles(folder: string): Discovered[] {
  return namesIn(folder)
    .filter((name) => /\.ya?ml$/i.test(name) && !NOT_SCENARIOS.test(name))
    .map((name): Discovered => ({ kind: 'file', path: join(folder, name) }))
    .filter(({ path }) => !statOf(path)?.isDirectory());
}

function moleculeFiles(folder: string, depth: number): Discovered[] {
  const path = join(folder, 'molecule.yml');
  if (statOf(path)) return [{ kind: 'molecule', path }];
  if (depth === 0) return [];
  return namesIn(folder).flatMap((name) => (name.startsWith('.') ? [] : moleculeFiles(join(folder, name), depth - 1)));
}
