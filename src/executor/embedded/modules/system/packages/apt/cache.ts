import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Host } from '../../../../../../host/host.js';
import { readDpkgStatus } from '../../../../../../host/state/packages/dpkg.js';
import { packageFile } from '../../../../../../local/package-files.js';
import { UnsupportedError } from '../../../../../../model/errors.js';
import { readFiles } from '../../../../facts/survey.js';
import { ModuleFailure } from '../../../define.js';
import { ENGLISH } from '../../programs.js';
import type { AptContext } from './arguments.js';

export const APT_ENVIRONMENT = { ...ENGLISH, DEBIAN_FRONTEND: 'noninteractive', DEBIAN_PRIORITY: 'critical' };

/** Calls a function of cache.py, under the Python that apt's library is installed for. */
export async function askApt<T>(host: Host, name: string, kwargs: object = {}): Promise<T> {
  const stdin = readFileSync(packageFile('src/executor/embedded/modules/system/packages/apt/cache.py'));
  const argv = ['/usr/bin/python3', '-I', '-', name, JSON.stringify(kwargs)];
  const { rc, stdout, stderr } = await host.run(argv, { stdin, env: APT_ENVIRONMENT });
  if (rc !== 0) throw new ModuleFailure(`Task failed: Module failed: ${stderr.trim().split('\n').at(-1)}`);
  const reply = JSON.parse(stdout.trimEnd().split('\n').at(-1) ?? '') as { answer: T; failure?: string };
  if (reply.failure !== undefined) throw new ModuleFailure(reply.failure);
  return reply.answer;
}

export async function hasAptLibrary(host: Host): Promise<boolean> {
  return (await readDpkgStatus(host)).some(({ name, installed }) => name === 'python3-apt' && installed);
}

/** Ansible's module installs the library that it needs, and roles come to depend on the fresh lists that this leaves. */
export async function ensureAptLibrary({ args, host, checkMode, warn }: AptContext): Promise<void> {
  if (await hasAptLibrary(host)) return;
  if (!(await host.which('apt-get')) || !args.auto_install_module_deps) {
    throw new UnsupportedError('apt needs apt-get and python3-apt on the target');
  }
  if (checkMode) {
    throw new ModuleFailure(
      'python3-apt must be installed to use check mode. If run normally this module can auto-install it, see the auto_install_module_deps option.',
    );
  }
  const updates = args.update_cache !== false;
  warn(`${updates ? 'Updating cache and auto' : 'Auto'}-installing missing dependency: python3-apt`);
  const recommends = args.install_recommends === undefined ? [] : recommendsOption(args.install_recommends);
  for (const words of [...(updates ? [['update']] : []), ['install', 'python3-apt', '-y', '-q', ...recommends]]) {
    const argv = ['/usr/bin/apt-get', ...words];
    const { rc, stdout, stderr } = await host.run(argv, { env: APT_ENVIRONMENT });
    if (rc !== 0) throw new ModuleFailure(stderr.trimEnd(), { cmd: argv.join(' '), rc, stdout, stderr });
  }
}

export const recommendsOption = (desired: boolean): string[] => [
  '-o',
  `APT::Install-Recommends=${desired ? 'yes' : 'no'}`,
];

const SOUND_SOURCES = 'apt:sound sources';

export const hasReadSources = (host: Host): boolean => host.memory.has(SOUND_SOURCES);

/** Ansible fails on a malformed source even with nothing to install. Each state of the sources is tried once. */
export async function sourcesAreSound(host: Host): Promise<boolean> {
  const state = JSON.stringify(await readFiles(host, '/etc/apt/sources.list', '/etc/apt/sources.list.d/*'));
  if (host.memory.get(SOUND_SOURCES) === state) return true;
  const { rc } = await host.run(['/usr/bin/apt-get', 'indextargets', '--no-release-info']);
  if (rc === 0) host.memory.set(SOUND_SOURCES, state);
  return rc === 0;
}

async function lastUpdate(host: Host): Promise<number> {
  const paths = ['/var/lib/apt/periodic/update-success-stamp', '/var/lib/apt/lists'];
  const [stamp, lists] = await Promise.all(paths.map((path) => host.stat(path, { follow: true })));
  return (stamp ?? lists)?.mtime ?? 0;
}

async function updateWithRetries({ args, host, signal, warn }: AptContext): Promise<void> {
  let failure: string | null = '';
  for (let attempt = 1; attempt <= args.update_cache_retries; attempt++) {
    failure = await askApt<string | null>(host, 'update', { lock_timeout: args.lock_timeout });
    if (failure === null) return;
    warn(`Failed to update cache after ${attempt} retries due to ${failure}, retrying`);
    const seconds = Math.min(2 ** (attempt - 1), args.update_cache_retry_max_delay);
    if (attempt < args.update_cache_retries) await sleep(seconds * 1000, undefined, { signal });
  }
  throw new ModuleFailure(`Failed to update apt cache after ${args.update_cache_retries} retries: ${failure}`);
}

export const asksForUpdate = ({ args }: AptContext): boolean => args.update_cache || args.cache_valid_time !== 0;

/** Updates the lists if that is asked for and they are too old. */
export async function refreshCache(
  context: AptContext,
): Promise<{ cache_updated: boolean; cache_update_time: number }> {
  const { args, host, checkMode } = context;
  const before = await lastUpdate(host);
  const isStale = args.cache_valid_time === 0 || before + args.cache_valid_time < Date.now() / 1000;
  const isDue = asksForUpdate(context) && isStale;
  if (!isDue || checkMode) return { cache_updated: isDue, cache_update_time: Math.floor(before) };
  await updateWithRetries(context);
  // Ansible compares whole seconds. Our runs follow each other so closely that this would hide most of its changes.
  const after = await lastUpdate(host);
  return { cache_updated: after !== before, cache_update_time: Math.floor(after) };
}
