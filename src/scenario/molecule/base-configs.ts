import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isFile, namesIn, nearestPath } from '../../local/paths.js';
import { InputError, type Location } from '../../model/errors.js';
import { foldersAbove } from '../../roles/galaxy.js';
import { type MoleculePlace, moleculePlaceOf } from '../find/folders.js';

export interface BaseConfigOptions {
  baseConfigs?: string[] | undefined;
  cwd?: string | undefined;
}

const inside = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));

function namedFile(typed: string, cwd: string): string {
  const file = resolve(cwd, typed);
  if (isFile(file)) return file;
  const nearest = nearestPath(file);
  throw new InputError(`There is no base config "${typed}".`, {
    fix: nearest && isFile(nearest) ? `Did you mean "${relative(cwd, nearest)}"?` : 'Name a YAML file.',
  });
}

/** The files that a `molecule.yml` is merged over, the weakest first. */
export function baseConfigsOf(place: MoleculePlace, { baseConfigs = [], cwd = '.' }: BaseConfigOptions): string[] {
  if (baseConfigs.length > 0) return baseConfigs.map((typed) => namedFile(typed, cwd));
  const usualIn = (folder: string): string => join(folder, '.config', 'molecule', 'config.yml');
  const usual = [
    ...foldersAbove(place.projectDir).map(usualIn),
    join(place.moleculeDir, 'config.yml'),
    usualIn(homedir()),
  ];
  return usual.filter(isFile).slice(0, 1);
}

const CI_FILES = ['.gitlab-ci.yml', '.circleci/config.yml', 'Makefile', 'tox.ini'];
const BASE_CONFIG_FLAG = /(?:base-config[= ]|\bmolecule +-c ) *["']?([\w./-]+)/g;

/** The base config that the repository's own CI gives Molecule, and where, if it names just one for this project. */
export function baseConfigOfCi({ projectDir }: MoleculePlace): { file: string; namedAt: Location } | undefined {
  const mentions = foldersAbove(projectDir)
    .flatMap((folder) => [
      ...inside(join(folder, '.github', 'workflows')),
      ...CI_FILES.map((name) => join(folder, name)),
    ])
    .filter(isFile)
    .flatMap((ciFile) =>
      readFileSync(ciFile, 'utf8')
        .split('\n')
        .flatMap((text, index) =>
          Array.from(text.replace(/(^|\s)#.*/, '').matchAll(BASE_CONFIG_FLAG), ([, path = '']) => ({
            file: resolve(projectDir, path),
            namedAt: { file: ciFile, line: index + 1 },
          })),
        ),
    )
    .filter(({ file }) => isFile(file));
  return new Set(mentions.map(({ file }) => file)).size === 1 ? mentions[0] : undefined;
}

/** For a scenario that lacks `key`: the `--base-config` that would give it one, if a file nearby looks the part. */
export function baseConfigAdvice(dir: string, key: 'converge' | 'platforms'): string | undefined {
  const { moleculeDir, projectDir } = moleculePlaceOf(join(dir, 'molecule.yml'));
  const isScenario = (file: string): boolean =>
    basename(file) === 'molecule.yml' && dirname(dirname(file)) === moleculeDir;
  const hasKey = key === 'converge' ? /^(provisioner|ansible):.*\bconverge:/ms : /^platforms:/m;
  const file = [moleculeDir, projectDir]
    .flatMap(inside)
    .flatMap((path) => [path, ...inside(path)])
    .filter((path) => /\.ya?ml$/.test(path) && isFile(path) && !isScenario(path))
    .find((path) => hasKey.test(readFileSync(path, 'utf8')));
  return file && `Add --base-config ${relative('.', file)}, if that is what you give Molecule.`;
}
