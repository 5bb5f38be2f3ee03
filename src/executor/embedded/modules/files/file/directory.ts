import { HostError } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { ModuleFailure, type ModuleResult } from '../../define.js';
import { withBytesPaths } from '../os-errors.js';
import { lookAt, stateOf } from '../path-info.js';
import { joinPath } from '../paths.js';
import { SCRIPTS } from '../scripts.js';
import { applyAttributesAndTimes, type FileJob, followed, stateChange } from './job.js';

/** How many of a folder's entries are in flight at once. */
const BATCH = 64;

export async function ensureDirectory(given: FileJob, recurse = false): Promise<ModuleResult> {
  const job = await followed(given);
  const { path, stat } = job;
  if (stat === undefined) {
    if (job.context.checkMode) stateChange('absent', 'directory').show(job.context, path);
    return { path, changed: job.context.checkMode || (await createFolders(job)) };
  }
  if (stat.type !== 'directory') throw new ModuleFailure(`${path} already exists as a ${stateOf(stat)}`, { path });
  if (recurse && job.follow) await refuseLinkCycle(job);
  const changed = await applyAttributesAndTimes(job);
  return { path, changed: (recurse && (await updateContents(job))) || changed };
}

/** Each folder that is made gets the attributes; those that were there keep their own. */
async function createFolders(job: FileJob): Promise<boolean> {
  const { host } = job.context;
  let changed = false;
  let path = job.path.startsWith('/') ? '/' : '';
  try {
    for (const name of job.path.replace(/^\/+|\/+$/g, '').split('/')) {
      path = joinPath(path, name);
      if (await lookAt(host, path, { follow: true })) continue;
      await host.system('os.mkdir', [path]);
      changed = await applyAttributesAndTimes({ ...job, path }, stateChange('absent', 'directory'));
    }
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    const message = `There was an issue creating ${path} as requested: ${withBytesPaths(error)}`;
    throw new ModuleFailure(message, { path: job.path });
  }
  return changed;
}

/** Ansible goes round such a cycle until Python's stack or the length of a path stops it, whichever is first. */
async function refuseLinkCycle({ context, path }: FileJob): Promise<void> {
  const entry = await context.host.call<string | null>(SCRIPTS.tree, 'find_cycle', { top: path });
  if (entry === null) return;
  throw new UnsupportedError(`Cannot recurse through ${entry}, where links lead back to a folder above it`, {
    fix: 'Add "follow: false" to the task.',
  });
}

async function updateContents(job: FileJob): Promise<boolean> {
  const { host } = job.context;
  const names = await host.list(job.path).catch((error: unknown) => {
    if (error instanceof HostError) return [];
    throw error;
  });
  let changed = false;
  for (let start = 0; start < names.length; start += BATCH) {
    const paths = names.slice(start, start + BATCH).map((name) => joinPath(job.path, name));
    const entries = await Promise.all(paths.map(async (path) => ({ ...job, path, stat: await lookAt(host, path) })));
    for (const entry of entries) {
      if (entry.stat === undefined) continue;
      if (await applyAttributesAndTimes(entry)) changed = true;
      if (entry.stat.type === 'directory' && (await updateContents(entry))) changed = true;
      if (entry.stat.type === 'link' && job.follow && (await updateLinkTarget(entry, job.path))) changed = true;
    }
  }
  return changed;
}

async function updateLinkTarget(link: FileJob, folder: string): Promise<boolean> {
  const { host } = link.context;
  const path = joinPath(folder, link.stat?.linkTarget ?? '');
  const end = await lookAt(host, path, { follow: true });
  if (end === undefined) return false;
  const changed = end.type === 'directory' && (await updateContents({ ...link, path }));
  return (await applyAttributesAndTimes({ ...link, path, stat: undefined })) || changed;
}
