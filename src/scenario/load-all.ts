import { relative, resolve } from 'node:path';
import { cannotRunLines } from '../model/cannot-run.js';
import { InputError, RolecallError, UnsupportedError } from '../model/errors.js';
import { Mistakes } from '../model/mistakes.js';
import type { CannotRun } from '../model/results.js';
import { CannotRunError } from './cannot-run.js';
import type { Discovered } from './discover.js';
import { type ChoiceOptions, type Chosen, chooseScenarios } from './find/choose.js';
import { nameByPlace } from './find/names.js';
import { defaultScenario, loadScenario } from './load.js';
import type { MoleculeOptions } from './molecule/index.js';
import type { Scenario } from './scenario.js';

export interface LoadOptions extends MoleculeOptions, ChoiceOptions {
  /** What relative paths start from. Default: the working folder. */
  cwd?: string | undefined;
  /** A scenario that cannot run here is an error, and is not left out. */
  strictScenarios?: boolean | undefined;
}

interface LeftOut {
  found: Chosen;
  error: RolecallError;
}

/** Gives a scenario's error in place of throwing it. */
async function read({ kind, path }: Discovered, options: LoadOptions): Promise<Scenario[] | RolecallError> {
  try {
    if (kind !== 'molecule') return [kind === 'role' ? defaultScenario(path) : loadScenario(path)];
    const { loadMolecule } = await import('./molecule/index.js');
    return loadMolecule(path, options);
  } catch (error) {
    if (error instanceof RolecallError) return error;
    throw error;
  }
}

async function mayBeLeftOut({ found, error }: LeftOut, options: LoadOptions): Promise<boolean> {
  if (found.kind !== 'molecule' || found.isNamed) return false;
  if (error instanceof CannotRunError || error instanceof UnsupportedError) return true;
  const { unsetVariablesAt } = await import('./molecule/variables.js');
  const unset = error.location ? unsetVariablesAt(error.location, found.path, options) : [];
  if (unset.length > 0) error.fix = `Set ${unset.join(' and ')}.`;
  return unset.length > 0;
}

function entryOf({ found, error: { message, location, fix } }: LeftOut): CannotRun {
  const scenario = found.prefix + nameByPlace(found);
  return { scenario, scenarioFile: found.path, message, ...(location && { location }), ...(fix && { fix }) };
}

function refusalOf(leftOut: LeftOut[], headline: string, cwd: string): RolecallError {
  const [first, ...others] = leftOut;
  if (first && others.length === 0) return first.error;
  const lines = cannotRunLines(leftOut.map(entryOf), (file) => relative(cwd, file));
  return new InputError([headline, ...lines].join('\n  '));
}

/** Reads scenario files, role folders and Molecule scenarios. With no paths, those of the working folder. */
export async function loadScenarios(paths: string[] = [], options: LoadOptions = {}): Promise<Scenario[]> {
  const cwd = resolve(options.cwd ?? '.');
  const nameInFile = async (found: Discovered): Promise<string> => {
    const outcome = await read(found, options);
    return (Array.isArray(outcome) ? outcome[0]?.name : undefined) ?? nameByPlace(found);
  };
  const scenarios: Scenario[] = [];
  const leftOut: LeftOut[] = [];
  const mistakes = new Mistakes();
  for (const found of await chooseScenarios(paths, cwd, options, nameInFile)) {
    const outcome = await read(found, options);
    if (Array.isArray(outcome)) scenarios.push(...outcome.map((one) => ({ ...one, name: found.prefix + one.name })));
    else if (await mayBeLeftOut({ found, error: outcome }, options)) leftOut.push({ found, error: outcome });
    else mistakes.add(outcome);
  }
  mistakes.throwIfAny();
  if (leftOut.length === 0) return scenarios;
  if (scenarios.length === 0) throw refusalOf(leftOut, `None of the ${leftOut.length} scenarios can run here.`, cwd);
  if (options.strictScenarios)
    throw refusalOf(leftOut, `${leftOut.length} scenarios cannot run here, which --strict-scenarios forbids.`, cwd);
  const cannotRunBeside = leftOut.map(entryOf);
  return scenarios.map((scenario) => ({ ...scenario, cannotRunBeside }));
}
