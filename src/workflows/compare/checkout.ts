import { realpathSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { basename, isAbsolute, join, relative } from 'node:path';
import { execa } from 'execa';
import { EnvironmentError, InputError } from '../../model/errors.js';

/** A repository as it was at a ref, in a folder of its own. */
export interface Checkout {
  commit: string;
  /** Where a path of the working tree is in the checkout. Paths outside the repository stay as they are. */
  locate(path: string): string;
}

async function git(cwd: string, args: string[], env: Record<string, string> = {}): Promise<string | undefined> {
  const { failed, stdout, code } = await execa('git', args, { cwd, env, reject: false, stdin: 'ignore' });
  if (code === 'ENOENT') throw new EnvironmentError('There is no git on PATH.', { fix: 'Install git.' });
  return failed ? undefined : stdout;
}

export async function repositoryOf(folder: string): Promise<string> {
  const top = await git(folder, ['rev-parse', '--show-toplevel']);
  if (top !== undefined) return top;
  throw new InputError(`${folder} is not in a git repository.`, { fix: 'Run it in a clone of the role.' });
}

/** Uses an index of its own, so neither the working tree nor the repository is written to. */
export async function checkOut(repository: string, ref: string, scratch: string): Promise<Checkout> {
  const commit = await git(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
  if (commit === undefined) {
    throw new InputError(`git knows no commit "${ref}" in ${repository}.`, {
      fix: 'Name a tag, branch or commit. A shallow clone needs "git fetch --tags --unshallow" first.',
    });
  }
  const home = await mkdtemp(join(scratch, 'ref-'));
  // A role may be known by its folder's name.
  const top = join(home, 'tree', basename(repository));
  const env = { GIT_INDEX_FILE: join(home, 'index') };
  const whole = ['-c', 'core.sparseCheckout=false', '-c', 'core.splitIndex=false'];
  const read = await git(repository, [...whole, 'read-tree', commit], env);
  if (
    read === undefined ||
    (await git(repository, [...whole, 'checkout-index', '--all', `--prefix=${top}/`], env)) === undefined
  ) {
    throw new EnvironmentError(`git could not write out ${ref}.`, {
      fix: 'Check the repository with "git fsck", and the free space.',
    });
  }
  const locate = (path: string): string => {
    const inside = relative(repository, realpathSync(path));
    return /^\.\.(\/|$)/.test(inside) || isAbsolute(inside) ? path : join(top, inside);
  };
  return { commit, locate };
}
