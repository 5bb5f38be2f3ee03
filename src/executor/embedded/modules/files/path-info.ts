import { type FileStat, type Host, HostError } from '../../../../host/host.js';
import { ActionFailure, ModuleFailure, type ModuleResult } from '../define.js';
import { formatMode } from './mode.js';
import { crash, withBytesPaths } from './os-errors.js';

export type PathState = 'absent' | 'file' | 'hard' | 'link' | 'directory';

/** As `os.path.exists` sees it: what cannot be reached is not there. Links are not followed unless asked. */
export async function lookAt(host: Host, path: string, options?: { follow?: boolean }): Promise<FileStat | undefined> {
  try {
    return await host.stat(path, options);
  } catch (error) {
    if (error instanceof HostError) return undefined;
    throw error;
  }
}

/** What `path` leads to, given what it is. Only a link costs a request. */
export async function lookThrough(host: Host, path: string, stat: FileStat | undefined): Promise<FileStat | undefined> {
  return stat?.type === 'link' ? lookAt(host, path, { follow: true }) : stat;
}

export function realPath(host: Host, path: string): Promise<string> {
  return host.system<string>('os.path.realpath', [path]);
}

export function stateOf(stat: FileStat | undefined): PathState {
  if (stat === undefined) return 'absent';
  if (stat.type === 'link' || stat.type === 'directory') return stat.type;
  return stat.nlink > 1 ? 'hard' : 'file';
}

function describeStat(stat: FileStat): ModuleResult {
  return {
    uid: stat.uid,
    gid: stat.gid,
    owner: stat.owner ?? String(stat.uid),
    group: stat.group ?? String(stat.gid),
    mode: formatMode(stat.mode),
    state: stateOf(stat),
    size: stat.size,
  };
}

/** Ansible adds owner, mode, state and size to any module's result whose `path` or `dest` exists. */
export async function withPathInfo(host: Host, result: ModuleResult): Promise<ModuleResult> {
  const path = result.path ?? result.dest;
  if (typeof path !== 'string') return result;
  const stat = await lookAt(host, path);
  return stat && (await lookThrough(host, path, stat)) ? { ...result, ...describeStat(stat) } : result;
}

/**
 * Runs a module's work, and gives its result or its failure the path's description. With `before`, the path's state
 * until now, that costs no request when the work changes nothing.
 */
export async function describingPath(
  host: Host,
  work: () => Promise<ModuleResult>,
  before?: FileStat,
): Promise<ModuleResult> {
  try {
    const result = await work();
    if (before && before.type !== 'link' && !result.changed) return { ...result, ...describeStat(before) };
    return await withPathInfo(host, result);
  } catch (error) {
    if (error instanceof ActionFailure) throw error;
    if (error instanceof ModuleFailure) throw new ModuleFailure(error.message, await withPathInfo(host, error.result));
    throw error instanceof HostError ? crash(withBytesPaths(error)) : error;
  }
}
