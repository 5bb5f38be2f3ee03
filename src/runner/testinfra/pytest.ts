import { tmpdir } from 'node:os';
import { programOnPath } from '../../executor/ansible/inspect.js';
import { runInGroup } from '../../executor/ansible/process-group.js';
import { EnvironmentError } from '../../model/errors.js';
import type { Job } from '../plan.js';
import type { Progress, SharedResources } from '../shared-resources.js';

export function notInstalled(what: string): EnvironmentError {
  return new EnvironmentError(`The scenario verifies with testinfra, but ${what}.`, {
    fix: 'pip install pytest-testinfra',
  });
}

interface Asker {
  resources: SharedResources;
  job: Job;
  progress: Progress;
}

export async function findPytest({ resources, job, progress }: Asker): Promise<string> {
  const program =
    programOnPath('pytest') ??
    programOnPath('pytest', (await resources.ansible(job.identity.ansible, progress))?.binDir ?? '');
  if (program === undefined) throw notInstalled('there is no pytest on PATH');
  return program;
}

/** So that the user does not wait for a whole converge to hear that it is missing. */
export async function requireTestinfra(asker: Asker): Promise<void> {
  const pytest = await findPytest(asker);
  const options = { cwd: tmpdir(), env: {}, signal: asker.resources.signal };
  const { exitCode, output } = await runInGroup(pytest, ['--version', '--version', '-p', 'no:cacheprovider'], options);
  if (exitCode === 0 && !/testinfra/.test(output)) throw notInstalled(`${pytest} cannot import it`);
}
