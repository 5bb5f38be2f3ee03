import { createHash } from 'node:crypto';
import type { AnsibleInstall } from '../executor/executor.js';
import { cachePath, fillFolderOnce } from '../local/cache.js';
import { statOf } from '../local/paths.js';
import { EnvironmentError, messageOf, RolecallError } from '../model/errors.js';
import type { Warning } from '../model/events.js';
import { type Requirement, titleOf, withoutLogin } from './requirements.js';

export interface ProjectOptions {
  /** For ansible-galaxy, and for the collections that came with it. */
  ansible(): Promise<AnsibleInstall | undefined>;
  progress(message: string): void;
  warn(warning: Warning): void;
  signal: AbortSignal;
}

export interface InstallOptions extends ProjectOptions {
  /** For git and ansible-galaxy. */
  env: Record<string, string | undefined>;
  /** What cannot be had is only a warning. */
  lenient: boolean;
}

export type Fill = (draft: string) => Promise<void>;

function isRemote({ source }: Requirement): boolean {
  return !/^(\/|file:)/.test(source);
}

/** What tells one download from another. A local archive may be built anew under the same name. */
function keyOf({ kind, source, version, server }: Requirement, { env }: InstallOptions): string {
  const stat = kind === 'archive' ? statOf(source) : undefined;
  const galaxy = kind === 'galaxy' ? [server, env.ANSIBLE_GALAXY_SERVER, env.ANSIBLE_GALAXY_SERVER_LIST] : [];
  const parts = [kind, source, version, stat?.mtimeMs, stat?.size, galaxy];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

function warnOfMissing(requirement: Requirement, reason: string, { warn }: InstallOptions): undefined {
  warn({ message: `${titleOf(requirement)} was not installed: ${reason}`, location: requirement.location });
  return undefined;
}

/** The requirement's folder in the cache, filled on first use. Undefined, after a warning, when we go on without it. */
export async function installRequirement(
  shelf: 'roles' | 'collections',
  requirement: Requirement,
  options: InstallOptions,
  fill: Fill,
): Promise<string | undefined> {
  const label = withoutLogin(requirement.source)
    .replace(/\/+$/, '')
    .replace(/.*\//, '')
    .replace(/[^\w.-]/g, '_');
  const folder = cachePath('dependencies', shelf, `${label.slice(0, 80)}-${keyOf(requirement, options)}`);
  if (statOf(folder)) return folder;
  if (isRemote(requirement) && /^(1|true|yes)$/i.test(options.env.ROLECALL_OFFLINE ?? ''))
    return warnOfMissing(requirement, 'ROLECALL_OFFLINE is set.', options);
  options.progress(`Installing ${titleOf(requirement)}`);
  try {
    return await fillFolderOnce(folder, fill);
  } catch (error) {
    options.signal.throwIfAborted();
    const reason = withoutLogin(messageOf(error)).replace(/\.?$/, '.');
    if (options.lenient) return warnOfMissing(requirement, reason, options);
    const known = error instanceof RolecallError ? error : new EnvironmentError('');
    known.message = `Cannot install ${titleOf(requirement)}: ${reason}`;
    known.location = requirement.location;
    known.fix ??= `Check its source and version, or install it yourself on ${shelf}_path.`;
    throw known;
  }
}
