import { didYouMean, InputError } from '../../model/errors.js';
import { fnmatch } from '../../python/regex/fnmatch.js';
import { type Discovered, discover } from '../discover.js';
import { nameByPlace, namePrefixes, prefixesOf } from './names.js';

export interface ChoiceOptions {
  /** Only the scenarios with these names, which may be globs. */
  scenarioNames?: string[] | undefined;
  /** Not the scenarios with these names, which may be globs. */
  exclude?: string[] | undefined;
  /** As Molecule's `--base-config`: files that each `molecule.yml` is merged over, in place of the usual one. */
  baseConfigs?: string[] | undefined;
  /** As Molecule's `--env-file`: variables for `molecule.yml`, in place of `.env.yml`. */
  envFile?: string | undefined;
}

export interface Chosen extends Discovered {
  /** What stands before its name, such as `web/`. */
  prefix: string;
}

/** The name that a scenario's own file gives it, which takes reading the file. */
type NameInFile = (found: Discovered) => Promise<string>;

const isGlob = (pattern: string): boolean => /[*?[]/.test(pattern);

function withPrefixes(found: Discovered[], cwd: string): Chosen[] {
  const prefixes = namePrefixes(found, cwd);
  return found.map((one) => ({ ...one, prefix: prefixes.get(one) ?? '' }));
}

/** A name that is given with its role keeps that form, so that a job has the same name when it is run alone. */
function matchingBy(nameOf: (found: Chosen) => string, pattern: string, candidates: Chosen[]): Chosen[] {
  return candidates.flatMap((one) => {
    const name = nameOf(one);
    const typed = prefixesOf(one).find((prefix) => prefix + name === pattern);
    if (typed !== undefined) return [{ ...one, prefix: typed || one.prefix, isNamed: true }];
    return isGlob(pattern) && [name, one.prefix + name].some((each) => fnmatch(each, pattern)) ? [one] : [];
  });
}

function noSuchScenario(pattern: string, candidates: Chosen[]): InputError {
  const names = [...new Set(candidates.map((one) => one.prefix + nameByPlace(one)))];
  return new InputError(`There is no scenario named "${pattern}".`, {
    fix: didYouMean(pattern, names) ?? `The scenarios are: ${names.join(', ')}.`,
  });
}

/** The scenarios that the paths and the options ask for. */
export async function chooseScenarios(
  paths: string[],
  cwd: string,
  options: ChoiceOptions,
  nameInFile: NameInFile,
): Promise<Chosen[]> {
  const { scenarioNames = [], exclude = [], baseConfigs = [], envFile } = options;
  const isForMolecule = baseConfigs.length > 0 || envFile !== undefined;
  const usual = withPrefixes(discover(paths, cwd, isForMolecule), cwd);
  if (isForMolecule && !usual.some(({ kind }) => kind === 'molecule')) {
    throw new InputError('--base-config and --env-file are for Molecule scenarios, and none was found.', {
      fix: 'Leave them out, or name a folder that has molecule/.',
    });
  }
  const matching = async (pattern: string): Promise<Chosen[]> => {
    const direct = matchingBy(nameByPlace, pattern, usual);
    if (direct.length > 0) return direct;
    const hidden = withPrefixes(discover(paths, cwd, true), cwd).filter(({ path }) =>
      usual.every((one) => one.path !== path),
    );
    const names = await Promise.all(usual.map(nameInFile));
    const named = matchingBy((one) => names[usual.indexOf(one)] ?? '', pattern, usual);
    const found = named.length > 0 ? named : matchingBy(nameByPlace, pattern, hidden);
    if (found.length === 0) throw noSuchScenario(pattern, [...usual, ...hidden]);
    return found;
  };
  const matchingAny = async (patterns: string[]): Promise<Chosen[]> =>
    (await Promise.all(patterns.map(matching))).flat();
  const picked = scenarioNames.length > 0 ? await matchingAny(scenarioNames) : usual;
  const excluded = new Set((await matchingAny(exclude)).map(({ path }) => path));
  const chosen = new Map<string, Chosen>();
  for (const one of picked) if (!excluded.has(one.path)) chosen.set(one.path, { ...chosen.get(one.path), ...one });
  if (chosen.size === 0) throw new InputError('--exclude leaves no scenario to run.', { fix: 'Exclude fewer.' });
  return [...chosen.values()];
}
