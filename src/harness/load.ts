import { discover } from '../scenario/discover.js';
import { defaultScenario, loadScenario } from '../scenario/load.js';
import type { Scenario } from '../scenario/scenario.js';

export interface LoadOptions {
  /** What relative paths start from. Default: the working folder. */
  cwd?: string | undefined;
  /** Lets Molecule platforms have the privileges that they ask for. */
  allowPrivileged?: boolean | undefined;
  /** Lets Molecule platforms mount folders of the host. */
  allowHostMounts?: boolean | undefined;
}

/** Reads scenario files, role folders and Molecule scenarios. With no paths, those of the working folder. */
export async function loadScenarios(paths: string[] = [], options: LoadOptions = {}): Promise<Scenario[]> {
  return discover(paths, options.cwd ?? process.cwd()).map(({ kind, path }) =>
    kind === 'role' ? defaultScenario(path) : loadScenario(path),
  );
}
