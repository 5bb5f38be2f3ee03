import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, symlink } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { cachePath } from '../../local/cache.js';
import { EnvironmentError, InputError } from '../../model/errors.js';
import { DEFAULT_FOLLOWS } from '../../model/follows.js';
import type { AnsibleInstall } from '../executor.js';
import { inspectAnsible, programOnPath } from './inspect.js';
import { isRelease, OLDEST_MINOR } from './versions.js';
import type { InstallOptions } from './virtual-environment.js';

/** The Ansible on PATH (or on the given search path), or else the reference version if the cache holds it. */
export async function findAnsible(path?: string): Promise<AnsibleInstall | undefined> {
  const program = programOnPath('ansible-playbook', path);
  const found = program === undefined ? undefined : await inspectAnsible(program);
  return found ?? inspectEnvironment(cachePath('ansible', DEFAULT_FOLLOWS.version));
}

/** That version of ansible-core, if nothing has to be installed for it. The user's own comes first: it has their collections. */
export async function findVersion(version: string): Promise<AnsibleInstall | undefined> {
  const own = await findAnsible();
  return own && isRelease(own.version, version) ? own : inspectEnvironment(cachePath('ansible', version));
}

/** An ansible-core such as `2.16` or `2.19.4` from Rolecall's cache, installed there on first use. */
export async function installAnsible(version: string, options: InstallOptions = {}): Promise<AnsibleInstall> {
  const minor = Number(/^2\.(\d+)(\.\d+((a|b|rc)\d+)?)?$/.exec(version)?.[1]);
  if (!(minor >= OLDEST_MINOR)) {
    throw new InputError(`"${version}" is not an ansible-core version that Rolecall can run.`, {
      fix: `Name 2.${OLDEST_MINOR} or later, such as 2.19 or 2.19.4.`,
    });
  }
  const link = cachePath('ansible', version);
  const cached = await inspectEnvironment(link);
  if (cached) return cached;

  // A virtual environment cannot be moved, so it is built under a name of its own and published by a link.
  const folder = `${link}-${randomUUID().slice(0, 8)}`;
  await mkdir(dirname(link), { recursive: true });
  let published = false;
  try {
    const { buildEnvironment } = await import('./virtual-environment.js');
    await buildEnvironment(folder, { version, minor }, options);
    published = await publish(folder, link);
  } finally {
    if (!published) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  const install = await inspectEnvironment(link);
  if (install) return install;
  throw new EnvironmentError(`ansible-core ${version} was installed, but does not start.`, {
    fix: `Remove ${link} and try again.`,
  });
}

async function inspectEnvironment(folder: string): Promise<AnsibleInstall | undefined> {
  const program = join(folder, 'bin', 'ansible-playbook');
  return existsSync(program) ? inspectAnsible(program) : undefined;
}

/** Of several runs at once the first wins, unless what it left does not work, as when its Python has gone. */
async function publish(folder: string, link: string): Promise<boolean> {
  try {
    await symlink(basename(folder), link);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    if (await inspectEnvironment(link)) return false;
    await rm(link, { recursive: true, force: true });
    return publish(folder, link);
  }
  return true;
}
