import { ModuleFailure, type ModuleResult } from '../../define.js';
import type { AttributeChanges } from '../attributes.js';
import { orFail, withBytesPaths } from '../os-errors.js';
import { lookAt, lookThrough, stateOf } from '../path-info.js';
import { dirName, joinPath } from '../paths.js';
import { SCRIPTS } from '../scripts.js';
import { applyAttributesAndTimes, type FileJob, followed, stateChange } from './job.js';

export async function ensureSymlink(job: FileJob, given: string | undefined, force: boolean): Promise<ModuleResult> {
  const { context, path, stat } = job;
  const { host } = context;
  const state = stateOf(stat);
  let src = given;
  if (src === undefined && job.follow && (await lookThrough(host, path, stat))) {
    src = stat?.linkTarget ?? (await host.system<string>('os.readlink', [path]));
  }
  const target = src === undefined ? undefined : joinPath(state === 'directory' ? path : dirName(path), src);
  if (!force && target !== undefined && !(await lookAt(host, target, { follow: true }))) {
    const message = `src file does not exist, use 'force=yes' if you really want to create the link: ${target}`;
    throw new ModuleFailure(message, { path, src });
  }
  if (!force && state !== 'absent' && state !== 'link') {
    throw new ModuleFailure(`refusing to convert from ${state} to symlink for ${path}`, { path });
  }
  if (state === 'directory' && (await host.list(path)).length > 0) {
    throw new ModuleFailure(`the directory ${path} is not empty, refusing to convert it`, { path });
  }
  if (src === undefined && state !== 'link') throw new ModuleFailure('src is required for creating new symlinks');

  const changes = stateChange(state, 'link');
  if (src !== undefined && src !== stat?.linkTarget) changes.record('src', stat?.linkTarget ?? '', src);
  const link = await makeLink(job, src, false, changes);
  if ((job.follow || context.checkMode) && !(await lookThrough(host, path, link.stat))) {
    if (!context.checkMode) {
      context.warn(
        'Cannot set fs attributes on a non-existent symlink target. follow should be set to False to avoid this.',
      );
    }
    changes.show(context, path);
    return { dest: path, src: src ?? null, changed: changes.changed };
  }
  return { dest: path, src: src ?? null, changed: await updateLink(link, changes) };
}

export async function ensureHardLink(job: FileJob, src: string | undefined, force: boolean): Promise<ModuleResult> {
  const { context, path, stat } = job;
  const state = stateOf(stat);
  const paths = { dest: path, src: src ?? null };
  const changes = stateChange(state, 'hard');
  if (src === undefined) {
    if (state !== 'hard') throw new ModuleFailure('src is required for creating new hardlinks');
  } else {
    const source = await lookAt(context.host, src, { follow: true });
    if (source === undefined) throw new ModuleFailure('src does not exist', paths);
    const same = source.inode === stat?.inode;
    if (state === 'directory' && same) return { path, changed: false };
    if (state === 'link' && stat?.linkTarget === src) return { ...paths, changed: await updateLink(job) };
    if (state === 'hard' && !same) changes.record('inode', stat?.inode ?? '', source.inode);
    const refusal = HARD_LINK_REFUSALS[state];
    if (changes.changed && refusal !== undefined && !force) throw new ModuleFailure(refusal, paths);
  }
  const link = await makeLink(job, src, true, changes);
  if (context.checkMode && !(await lookThrough(context.host, path, stat))) {
    changes.show(context, path);
    return { ...paths, changed: changes.changed };
  }
  return { ...paths, changed: await updateLink(link, changes) };
}

const HARD_LINK_REFUSALS: Readonly<Record<string, string>> = {
  hard: 'Cannot link, different hard link exists at destination',
  file: 'Cannot link, file exists at destination',
  directory: 'Cannot link: different hard link exists at destination',
};

/** Gives the job as it stands afterwards. */
async function makeLink(
  job: FileJob,
  target: string | undefined,
  hard: boolean,
  changes: AttributeChanges,
): Promise<FileJob> {
  const { context, path } = job;
  const { host } = context;
  if (!changes.changed || context.checkMode || target === undefined) return job;
  const request = job.stat
    ? host.call(SCRIPTS.place, 'replace_with_link', { target, path, hard })
    : host.system(hard ? 'os.link' : 'os.symlink', [target, path]);
  const doing = job.stat ? 'replacing' : 'linking';
  await orFail(request, (error) => `Error while ${doing}: ${withBytesPaths(error)}`, { path });
  return { ...job, stat: await lookAt(host, path) };
}

/** The link's own change is shown under its name, and attributes under the name of what gets them. */
async function updateLink(link: FileJob, changes?: AttributeChanges): Promise<boolean> {
  changes?.show(link.context, link.path);
  return (await applyAttributesAndTimes(await followed(link))) || changes?.changed === true;
}
