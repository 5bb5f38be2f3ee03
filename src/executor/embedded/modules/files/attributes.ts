import { type FileStat, type Host, HostError } from '../../../../host/host.js';
import { UnsupportedError } from '../../../../model/errors.js';
import type { TaskDiff } from '../../../../model/events.js';
import type { Value } from '../../../../python/values.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { ModuleFailure } from '../define.js';
import { applyFlags } from './flags.js';
import { BadModeError, formatMode, needsUmask, numericMode, symbolicMode } from './mode.js';
import { orFail } from './os-errors.js';
import { lookAt, lookThrough } from './path-info.js';
import { SCRIPTS } from './scripts.js';

/** The arguments of every module that leaves a file behind. */
export const FILE_ARGUMENTS = {
  mode: { type: 'raw' },
  owner: { type: 'str' },
  group: { type: 'str' },
  seuser: { type: 'str' },
  serole: { type: 'str' },
  setype: { type: 'str' },
  selevel: { type: 'str' },
  attributes: { type: 'str', aliases: ['attr'] },
  unsafe_writes: { type: 'bool', default: false },
} as const satisfies ArgumentSpec;

export const FILE_DIFFERENCES = ['SELinux labels are refused on a host where SELinux is on.'];

export type FileAttributes = Partial<ArgumentsOf<typeof FILE_ARGUMENTS>>;

export interface Acting {
  host: Host;
  checkMode: boolean;
}

/** What differed about one path, by name. */
export class AttributeChanges {
  changed = false;
  readonly before: Record<string, string | number> = {};
  readonly after: Record<string, string | number> = {};

  record(name: string, before: string | number, after: string | number, took = true): void {
    this.changed ||= took;
    this.before[name] = before;
    this.after[name] = after;
  }

  /** Shows them in the report, if there are any. */
  show(context: { showDiff(diff: TaskDiff): void }, path: string): void {
    if (!this.changed || Object.keys(this.after).length === 0) return;
    const [before, after] = [this.before, this.after].map((side) => `${JSON.stringify(side, null, 2)}\n`);
    context.showDiff({ path, before, after });
  }
}

/** Labels mean nothing where SELinux is off, as it is in containers. Call this before changing anything. */
export async function refuseSelinuxLabels(host: Host, desired: FileAttributes): Promise<void> {
  if ((desired.seuser ?? desired.serole ?? desired.setype ?? desired.selevel) === undefined) return;
  if ((await lookAt(host, '/sys/fs/selinux/enforce')) && (await lookAt(host, '/etc/selinux/config'))) {
    throw new UnsupportedError('SELinux labels cannot be set on a host where SELinux is on', {
      fix: 'Run it with --engine ansible.',
    });
  }
}

/**
 * Gives `path` the owner, group, mode and flags that are wanted; in check mode it only compares. A link is not
 * followed. With `known`, the path's present state, it costs no request unless something differs.
 */
export async function applyAttributes(
  { host, checkMode }: Acting,
  path: string,
  desired: FileAttributes,
  { known, changes = new AttributeChanges() }: { known?: FileStat | undefined; changes?: AttributeChanges } = {},
): Promise<AttributeChanges> {
  const { owner, group, mode, attributes } = desired;
  if ((owner ?? group ?? mode ?? attributes) === undefined) return changes;
  let stat = known ?? (await lookAt(host, path));
  if (checkMode && !(await lookThrough(host, path, stat))) {
    changes.changed = true;
    return changes;
  }
  stat ??= await mustStat(host, path);

  for (const kind of ['owner', 'group'] as const) {
    const name = desired[kind];
    if (name === undefined || (name === stat[kind] && !/^\d+$/.test(name))) continue;
    const { command, noun, field } = OWNERSHIP[kind];
    const id = await lookUpId(host, kind, name);
    if (id === undefined) throw new ModuleFailure(`${command} failed: failed to look up ${noun} ${name}`, { path });
    if (id === stat[field]) continue;
    changes.record(kind, stat[field], id);
    if (checkMode) continue;
    const ids = kind === 'owner' ? [id, -1] : [-1, id];
    await orFail(host.system('os.lchown', [path, ...ids]), `${command} failed`, { path });
    // A change of owner clears the set-id bits.
    if (stat.mode & 0o6000) stat = await mustStat(host, path);
  }

  if (mode !== undefined) {
    const bits = await resolveMode(host, path, mode, stat);
    if (bits !== stat.mode) {
      // A link has no mode of its own to change, though check mode predicts that it will.
      if (!checkMode && stat.type !== 'link') await host.system('os.chmod', [path, bits]);
      const took = checkMode || (await mustStat(host, path)).mode !== stat.mode;
      changes.record('mode', formatMode(stat.mode), formatMode(bits), took);
    }
  }

  const flags = attributes === undefined ? undefined : await applyFlags(host, path, attributes, checkMode);
  if (flags) changes.record('attributes', flags.before, flags.after);
  return changes;
}

const OWNERSHIP = {
  owner: { command: 'chown', noun: 'user', field: 'uid' },
  group: { command: 'chgrp', noun: 'group', field: 'gid' },
} as const;

/** A number stands for itself, whether or not anyone has it. */
export async function lookUpId(host: Host, kind: 'owner' | 'group', name: string): Promise<number | undefined> {
  if (/^\s*[-+]?\d+\s*$/.test(name)) return Number(name);
  return (await host.call<number | null>(SCRIPTS.examine, 'id_of', { kind, name })) ?? undefined;
}

export async function resolveMode(
  host: Host,
  path: string,
  mode: Value,
  stat: Pick<FileStat, 'mode' | 'type'>,
): Promise<number> {
  const numeric = numericMode(mode);
  if (numeric !== undefined) return numeric;
  const umask = needsUmask(mode) ? await host.call<number>(SCRIPTS.examine, 'umask') : 0;
  try {
    return symbolicMode(mode, { mode: stat.mode, isDirectory: stat.type === 'directory', umask });
  } catch (error) {
    if (!(error instanceof BadModeError)) throw error;
    throw new ModuleFailure('mode must be in octal or symbolic form', { path, details: error.message });
  }
}

async function mustStat(host: Host, path: string): Promise<FileStat> {
  const stat = await host.stat(path);
  if (stat === undefined) throw new HostError(`[Errno 2] No such file or directory: '${path}'`, 'ENOENT', 2);
  return stat;
}
