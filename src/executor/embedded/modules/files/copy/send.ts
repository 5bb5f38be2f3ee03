import { homedir } from 'node:os';
import { type Host, HostError } from '../../../../../host/host.js';
import { ActionFailure, ModuleFailure, type ModuleResult } from '../../define.js';
import { diffSideOf, showContentDiff } from '../content-diff.js';
import { warnOfUnknownOwners } from '../file/index.js';
import type { Reporting } from '../file/job.js';
import { ensureFile } from '../file/plain.js';
import { reasonOf } from '../os-errors.js';
import { describingPath, lookAt, lookThrough, realPath } from '../path-info.js';
import { extension, joinPath } from '../paths.js';
import { withStagingFolder } from '../place.js';
import { SCRIPTS } from '../scripts.js';
import type { InstallOptions } from './arguments.js';
import { checksumOf, installFile } from './install.js';
import type { Payload } from './payload.js';

export interface Parcel {
  payload: Payload;
  /** Its path below a destination that is a folder. Inline content has none. */
  name?: string;
}

/** Copies content from the controller, sending it only if it differs. Undefined when `force: false` leaves it be. */
export async function sendFile(
  context: Reporting,
  options: InstallOptions,
  dest: string,
  { payload, name }: Parcel,
): Promise<ModuleResult | undefined> {
  const { host } = context;
  const look = async (path: string) => {
    const own = await lookAt(host, path);
    const seen = options.follow ? await lookThrough(host, path, own) : own;
    if (seen === undefined) await mustBeReachable(host, path, options.follow === true);
    return { path, own, seen };
  };
  let found = await look(dest.endsWith('/') && name ? joinPath(dest, name) : dest);
  if (found.seen?.type === 'directory') {
    if (name === undefined) throw new ModuleFailure('can not use content with a dir as dest', { diff: [] });
    found = await look(joinPath(dest, name));
  }
  const { path, own, seen } = found;
  if (seen && options.force === false) return undefined;

  const comparable = seen?.type === 'file' && seen.size === payload.length;
  const [checksum, present] = await Promise.all([payload.digest('sha1'), comparable && checksumOf(context, path)]);
  if (checksum !== present && context.checkMode) {
    showContentDiff(context, path, await diffSideOf(host, path, seen), payload.diffSide);
    return { diff: [], changed: true };
  }
  try {
    if (checksum !== present || seen === undefined) {
      const uploaded = { payload, name, checksum, uploadName: `.source${extension(path)}` };
      return { diff: [], ...(await uploadAndInstall(context, options, dest, uploaded)) };
    }
    const end = own?.type === 'link' ? await realPath(host, path) : path;
    await warnOfUnknownOwners(context, options);
    const job = { context, path: end, stat: seen, attributes: options, follow: false };
    const result = await describingPath(host, () => ensureFile(job), own);
    return { diff: [], ...result, checksum };
  } catch (error) {
    if (error instanceof ModuleFailure) throw new ModuleFailure(error.message, { diff: [], checksum, ...error.result });
    throw error;
  }
}

/** A file may be missing, but not behind a closed folder, another file or a loop of links. */
async function mustBeReachable(host: Host, path: string, follow: boolean): Promise<void> {
  await host.call(SCRIPTS.examine, 'details', { path, follow, programs: [] }).catch((error: unknown) => {
    if (!(error instanceof HostError)) throw error;
    if (error.code === 'ENOENT') return;
    throw new ActionFailure(`Failed to get information on remote file (${path}): ${reasonOf(error)}`);
  });
}

export function uploadAndInstall(
  context: Reporting,
  options: InstallOptions,
  dest: string,
  { payload, name, checksum, uploadName }: Parcel & { checksum: string; uploadName: string },
): Promise<ModuleResult> {
  const { host } = context;
  return describingPath(host, () =>
    withStagingFolder(host, async (folder) => {
      const src = joinPath(folder, uploadName);
      // Executable, since a script may be its own validator.
      const [md5sum] = await Promise.all([payload.digest('md5'), host.write(src, payload.open(), { mode: 0o744 })]);
      const incoming = { src, name, checksum, md5sum, size: payload.length, diffSide: () => payload.diffSide };
      return installFile(context, options, dest, incoming);
    }),
  );
}

/** A lone file's result always names `dest`. */
export function withDest(result: ModuleResult): ModuleResult {
  return { ...result, dest: result.dest ?? result.path };
}

/** Where Ansible would have kept content that it made itself. The file is gone by the time that a role sees its name. */
export function formerTemporaryFile(): string {
  const letters = () => Math.random().toString(36).slice(2, 10).padEnd(8, '0');
  return `${homedir()}/.ansible/tmp/ansible-local-${process.pid}${letters()}/tmp${letters()}`;
}
