import { execa } from 'execa';
import { EnvironmentError } from '../model/errors.js';
import type { Scenario } from '../scenario/scenario.js';
import type { ProjectOptions } from './install-requirement.js';

/** Molecule's `shell` dependency. Molecule 26.11 gives it none of the scenario's variables, not even `dependency.env`. */
export async function runInstallCommand({ installCommand }: Scenario, options: ProjectOptions): Promise<void> {
  if (!installCommand) return;
  const { command, cwd, location } = installCommand;
  options.progress(`Running ${command}`);
  const settings = { cwd, cancelSignal: options.signal, stdin: 'ignore' } as const;
  const { failed, all } = await execa(command, { ...settings, shell: true, all: true, reject: false });
  options.signal.throwIfAborted();
  if (failed) throw new EnvironmentError(`The dependency command failed:\n${all.slice(-2000)}`.trim(), { location });
}
