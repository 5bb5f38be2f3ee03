import type { Warning } from '../model/events.js';
import { discover } from './discover.js';
import { defaultScenario, loadScenario } from './load.js';
import type { MoleculeOptions } from './molecule/index.js';
import type { Scenario } from './scenario.js';

export interface LoadOptions extends MoleculeOptions {
  /** What relative paths start from. Default: the working folder. */
  cwd?: string | undefined;
}

/** Reads scenario files, role folders and Molecule scenarios. With no paths, those of the working folder. */
export async function loadScenarios(paths: string[] = [], options: LoadOptions = {}): Promise<Scenario[]> {
  const found = discover(paths, options.cwd ?? process.cwd());
  const scenarios: Scenario[] = [];
  const leftOut: (Error & Warning)[] = [];
  for (const { kind, path } of found) {
    if (kind !== 'molecule') {
      scenarios.push(kind === 'role' ? defaultScenario(path) : loadScenario(path));
      continue;
    }
    const { loadMolecule, NoImageError } = await import('./molecule/index.js');
    try {
      scenarios.push(...loadMolecule(path, options));
    } catch (error) {
      // One scenario for Vagrant or a cloud must not keep those beside it from running, unless it was asked for.
      if (!(error instanceof NoImageError) || found.length <= paths.length) throw error;
      leftOut.push(error);
    }
  }
  const [first] = scenarios;
  if (!first) throw leftOut[0];
  for (const { message, location } of leftOut)
    first.notes.push({ message: `${message} It is left out; --image runs it.`, location });
  return scenarios;
}
