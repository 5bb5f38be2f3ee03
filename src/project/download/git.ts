import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { programOnPath } from '../../executor/ansible/inspect.js';
import { runInGroup } from '../../executor/ansible/process-group.js';
import { EnvironmentError, InputError } from '../../model/errors.js';
import type { InstallOptions } from '../install-requirement.js';
import type { Requirement } from '../requirements.js';

/** Set when Rolecall runs from a git hook, where they would turn these commands on the user's own repository. */
const REPOSITORY_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_OBJECT_DIRECTORY', 'GIT_COMMON_DIR'];

export function downloadEnvironment({ env }: InstallOptions): Record<string, string> {
  const unset = Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined]));
  return { ...env, ...unset, GIT_TERMINAL_PROMPT: '0' } as Record<string, string>;
}

/** Fills `folder` with the files of a tag, branch or commit. */
export async function checkOut(
  { source, version }: Requirement,
  folder: string,
  options: InstallOptions,
): Promise<void> {
  if (!programOnPath('git')) throw new EnvironmentError('there is no git on PATH', { fix: 'Install git.' });
  const git = (...args: string[]): ReturnType<typeof runInGroup> =>
    runInGroup('git', args, { cwd: folder, env: downloadEnvironment(options), signal: options.signal });
  const cloned = await git('clone', '--quiet', '--no-checkout', '--', source, '.');
  if (cloned.exitCode !== 0) throw new EnvironmentError(cloned.output.split('\n')[0] ?? 'git failed');
  if ((await git('checkout', '--quiet', '--force', version ?? 'HEAD', '--')).exitCode !== 0) {
    throw new InputError(`the repository has no tag, branch or commit "${version ?? 'HEAD'}"`, {
      fix: 'Correct its version.',
    });
  }
  await rm(join(folder, '.git'), { recursive: true, force: true });
}
