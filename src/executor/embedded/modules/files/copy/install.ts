import { type FileStat, type Host, HostError } from '../../../../../host/host.js';
import { ModuleFailure, type ModuleResult } from '../../define.js';
import { applyAttributes } from '../attributes.js';
import { type DiffSide, diffSideOf, showContentDiff } from '../content-diff.js';
import { applyAttributesAndTimes, followed, type Reporting } from '../file/job.js';
import { orFail } from '../os-errors.js';
import { lookAt, lookThrough, realPath } from '../path-info.js';
import { baseName, dirName, joinPath } from '../paths.js';
import { backUp, moveIntoPlace, runValidator } from '../place.js';
import { SCRIPTS } from '../scripts.js';
import type { InstallOptions } from './arguments.js';

const WRITE_ACCESS = 2;
const SETGID = 0o2000;

/** A file on the target that is to become another. */
export interface Incoming {
  src: string;
  /** Its name below a destination that is a folder. A file that was already on the target has none. */
  name?: string;
  checksum: string;
  md5sum: string;
  size: number;
  diffSide(): Promise<DiffSide> | DiffSide;
  /** Lends a copy that may be moved away. Without this, `src` is such a copy, and `dest` keeps its attributes. */
  withCopy?(work: (path: string) => Promise<void>): Promise<void>;
}

export interface Destination {
  dest: string;
  /** What is there now. */
  stat: FileStat | undefined;
  /** Folders were made for it. */
  changed: boolean;
}

/** The target's half of a copy: finds the destination, replaces it if it differs, and sets its attributes. */
export async function installFile(
  context: Reporting,
  options: InstallOptions,
  given: string,
  incoming: Incoming,
): Promise<ModuleResult> {
  const { host } = context;
  const { src, checksum, md5sum } = incoming;
  if (options.checksum && options.checksum !== checksum) {
    const message = 'Copied file does not match the expected checksum. Transfer failed.';
    throw new ModuleFailure(message, { checksum, expected_checksum: options.checksum });
  }
  const destination = await findDestination(context, options, given, incoming);
  if ('result' in destination) return destination.result;
  const { dest, stat } = destination;

  const same = stat?.type === 'file' && stat.size === incoming.size && (await checksumOf(context, dest)) === checksum;
  let backup: string | undefined;
  if (!same) {
    const before = await diffSideOf(host, dest, await lookThrough(host, dest, stat));
    if (!context.checkMode) backup = await replaceFile(context, options, destination, incoming);
    showContentDiff(context, dest, before, await incoming.diffSide());
  }
  const job = {
    context,
    path: dest,
    stat: same ? stat : undefined,
    attributes: options,
    follow: options.follow === true,
  };
  const changed = (await applyAttributesAndTimes(await followed(job))) || !same || destination.changed;
  return { dest, src, md5sum, checksum, changed, backup_file: backup };
}

/** Undefined for a file that may be replaced but not read. */
export function checksumOf({ host }: Reporting, path: string): Promise<string | undefined> {
  return host.checksum(path, 'sha1').catch((error: unknown) => {
    if (error instanceof HostError) return undefined;
    throw error;
  });
}

/** Gives the task's result instead where there is nothing more to do. */
export async function findDestination(
  context: Reporting,
  options: InstallOptions,
  given: string,
  { src, name }: Pick<Incoming, 'src' | 'name'>,
): Promise<Destination | { result: ModuleResult }> {
  const { host } = context;
  let dest = given.includes('/') ? given : `./${given}`;
  let changed = false;
  if (dest.endsWith('/')) {
    if (name !== undefined) dest = joinPath(dest, name);
    changed = await createFolders(context, options, dirName(dest));
    if (changed && context.checkMode) {
      return { result: { msg: `dest directory ${dirName(dest)} would be created`, changed, src } };
    }
  }
  let stat = await lookAt(host, dest);
  let end = await lookThrough(host, dest, stat);
  if (end?.type === 'directory') {
    dest = joinPath(dest, name ?? baseName(src));
    stat = await lookAt(host, dest);
    end = await lookThrough(host, dest, stat);
  }
  if (end && stat?.type === 'link' && options.follow) [dest, stat] = [await realPath(host, dest), end];
  if (end && options.force === false) return { result: { msg: 'file already exists', src, dest, changed: false } };

  const folder = dirName(dest);
  if (!(await host.system<boolean>('os.access', [folder, WRITE_ACCESS]))) {
    const parent = await host.stat(folder, { follow: true }).catch((error: unknown) => {
      if (!(error instanceof HostError)) throw error;
      if (error.code === 'EACCES') throw new ModuleFailure(`Destination directory ${folder} is not accessible`);
    });
    if (!parent) throw new ModuleFailure(`Destination directory ${folder} does not exist`);
    if (!options.unsafe_writes) throw new ModuleFailure(`Destination ${folder} not writable`);
  }
  return { dest, stat, changed };
}

/** Makes what is missing of a folder, and tells whether anything was. */
async function createFolders(context: Reporting, options: InstallOptions, folder: string): Promise<boolean> {
  const missing: string[] = [];
  for (let path = folder; path !== '' && !(await lookAt(context.host, path, { follow: true })); path = dirName(path)) {
    missing.unshift(path);
  }
  if (missing.length === 0) return false;
  context.showDiff({ path: folder, note: 'The folder is created.' });
  if (context.checkMode) return true;
  await context.host.system('os.makedirs', [folder]);
  for (const path of missing) await applyAttributes(context, path, { ...options, mode: options.directory_mode });
  return true;
}

/**
 * A user who may not keep the old file's owner leaves the new one with the group that it arrived with. Without
 * `setfacl`, root hands a file over by changing only its owner. With it, the user makes a copy in the folder.
 */
async function giveSendersGroup(host: Host, staged: string, dest: string): Promise<void> {
  if ((await host.system<number>('os.geteuid')) === 0) return;
  const sender = host.view({ become: undefined });
  if ((await sender.system<number>('os.geteuid')) !== 0) return;
  const folder = await sender.stat(dirName(dest), { follow: true });
  const inherited = folder && folder.mode & SETGID ? folder.gid : undefined;
  const gid = (await sender.which('setfacl')) ? inherited : await sender.system<number>('os.getegid');
  if (gid !== undefined) await sender.system('os.lchown', [staged, -1, gid]);
}

/** Gives the backup's name, if one is made. */
async function replaceFile(
  context: Reporting,
  options: InstallOptions,
  { dest, stat }: Destination,
  incoming: Incoming,
): Promise<string | undefined> {
  const { host } = context;
  const backup = options.backup && (await lookThrough(host, dest, stat)) ? await backUp(host, dest) : undefined;
  if (stat?.type === 'link') {
    // The new file takes nothing from what the link led to.
    await host.system('os.unlink', [dest]);
    await host.call(SCRIPTS.place, 'create_empty', { path: dest });
  }
  if (stat && !incoming.withCopy) await giveSendersGroup(host, incoming.src, dest);
  if (options.validate) {
    // Some validators, such as visudo, judge the owner and mode too.
    const { mode, owner, group } = options;
    await applyAttributes(context, incoming.src, { mode, owner, group });
    const { rc, stdout, stderr } = await runValidator(host, options.validate, incoming.src);
    if (rc !== 0) throw new ModuleFailure('failed to validate', { exit_status: rc, stdout, stderr });
  }
  const placing = { unsafeWrites: options.unsafe_writes, keepAttributes: !incoming.withCopy, quotesBytes: true };
  const move = (path: string) =>
    orFail(moveIntoPlace(host, path, dest, placing), `Failed to copy '${incoming.src}' to '${dest}'.`);
  await (incoming.withCopy ? incoming.withCopy(move) : move(incoming.src));
  return backup;
}
