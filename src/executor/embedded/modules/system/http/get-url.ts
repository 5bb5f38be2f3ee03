import { posix } from 'node:path';
import type { Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { applyAttributes, FILE_ARGUMENTS, refuseSelinuxLabels } from '../../files/attributes.js';
import { describingPath, lookAt } from '../../files/path-info.js';
import { backUp, moveIntoPlace, refuseBareName, withStagingFolder } from '../../files/place.js';
import { type Checksum, expectedChecksum, requireDownload } from './checksum.js';
import { fetchUrl, REQUEST_ARGUMENTS, suggestedFileName } from './fetch.js';

const ARGUMENTS = {
  ...REQUEST_ARGUMENTS,
  ...FILE_ARGUMENTS,
  url_username: { type: 'str', aliases: ['username'] },
  url_password: { type: 'str', aliases: ['password'], noLog: true },
  dest: { type: 'path', required: true },
  backup: { type: 'bool', default: false },
  checksum: { type: 'str', default: '' },
  timeout: { type: 'int', default: 10 },
  tmp_dest: { type: 'path' },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

const ALGORITHMS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];
const [READABLE, WRITABLE] = [4, 2];

/** A URL as results show it, with stars for its user and password. */
function withoutLogin(url: string): string {
  return url.replace(/(?<=^\w+:\/\/)[^/?#]*(?=@)/, (login) => (login.includes(':') ? '****:****' : '****'));
}

async function requireWritable(host: Host, dest: string, exists: boolean, failure: ModuleResult): Promise<void> {
  const path = exists ? dest : posix.dirname(dest);
  const refuse = (why: string) => new ModuleFailure(`Destination ${path} ${why}`, failure);
  if (!exists && !(await lookAt(host, path, { follow: true }))) throw refuse('does not exist');
  if (!(await host.system('os.access', [path, WRITABLE]))) throw refuse('is not writable');
  if (exists && !(await host.system('os.access', [path, READABLE]))) throw refuse('is not readable');
}

async function fixAttributes(context: Context, dest: string): Promise<boolean> {
  const changes = await applyAttributes(context, dest, context.args);
  changes.show(context, dest);
  return changes.changed;
}

/** Puts a finished download in place, unless the same is there already. */
async function install(
  context: Context,
  src: string,
  dest: string,
  checksum: Checksum | undefined,
  base: ModuleResult,
) {
  const { args, host, checkMode } = context;
  const exists = (await lookAt(host, dest, { follow: true })) !== undefined;
  const staged = { ...base, src, dest, checksum_src: await host.checksum(src, 'sha1') };
  await requireWritable(host, dest, exists, staged);
  const result = { ...staged, checksum_dest: exists ? await host.checksum(dest, 'sha1') : null };
  const differs = result.checksum_src !== result.checksum_dest;
  if (checkMode) return { ...result, changed: differs };

  const digest = checksum && (await host.checksum(src, checksum.algorithm));
  if (digest !== checksum?.digest) {
    throw new ModuleFailure(`The checksum for ${src} did not match ${checksum?.digest}; it was ${digest}.`, result);
  }
  const backup_file = differs && exists && args.backup ? await backUp(host, dest) : undefined;
  if (differs) {
    await moveIntoPlace(host, src, dest, { unsafeWrites: args.unsafe_writes });
    context.showDiff({
      path: dest,
      note: `${exists ? 'Replaced by a download' : 'Downloaded'} from ${withoutLogin(args.url)}`,
    });
  }
  const changed = (await fixAttributes(context, dest)) || differs;
  return { ...result, changed, backup_file, md5sum: await host.checksum(dest, 'md5') };
}

/** Lends `work` the name to download to, which lies in `tmp_dest` if the task has one. */
async function withDownloadFile<T>(
  host: Host,
  folder: string | undefined,
  work: (path: string) => Promise<T>,
): Promise<T> {
  const name = `tmp${Math.random().toString(36).slice(2, 10).padEnd(8, '0')}`;
  if (!folder) return withStagingFolder(host, (staging) => work(`${staging}/${name}`));
  const path = posix.join(folder, name);
  await host.write(path, '', { mode: 0o600 });
  try {
    return await work(path);
  } finally {
    // It is gone already if it was moved into place.
    await host.system('os.unlink', [path]).catch(() => undefined);
  }
}

async function download(context: Context): Promise<ModuleResult> {
  const { args, host, checkMode } = context;
  const { dest } = args;
  const url = withoutLogin(args.url);
  const base = { changed: false, checksum_dest: null, checksum_src: null, dest, elapsed: 0, url };
  refuseBareName(dest);
  await refuseSelinuxLabels(host, args);
  const checksum = await expectedChecksum(host, args, base);
  if (checksum && !ALGORITHMS.includes(checksum.algorithm)) {
    throw new UnsupportedError(`get_url does not know the checksum algorithm "${checksum.algorithm}"`);
  }
  if (args.tmp_dest && (await lookAt(host, args.tmp_dest, { follow: true }))?.type !== 'directory') {
    throw new UnsupportedError(`The tmp_dest ${args.tmp_dest} is not a folder`);
  }
  const existing = await lookAt(host, dest, { follow: true });
  const existingFile = existing?.type === 'directory' ? undefined : existing;
  if (existingFile && checksum && !args.force && (await host.checksum(dest, checksum.algorithm)) === checksum.digest) {
    const changed = await fixAttributes(context, dest);
    return { ...base, changed, msg: `file already exists${changed ? ' but file attributes changed' : ''}` };
  }

  return withDownloadFile(host, args.tmp_dest, async (src) => {
    const start = Date.now();
    const answer = await fetchUrl(host, args.url, {
      ...args,
      method: checkMode ? 'HEAD' : 'GET',
      force: args.force || (existingFile !== undefined && checksum !== undefined),
      modifiedSince: existingFile?.mtime,
      saveTo: src,
    });
    const elapsed = Math.floor((Date.now() - start) / 1000);
    const { msg, status } = answer;
    if (status === 304) return { url, dest, changed: false, msg, status_code: status, elapsed };
    requireDownload(answer, { url, dest, elapsed });
    const path = existing?.type === 'directory' ? `${dest.replace(/\/$/, '')}/${suggestedFileName(answer)}` : dest;
    const result = await install(context, src, path, checksum, { ...base, elapsed });
    return { ...result, msg, status_code: checkMode ? undefined : status };
  });
}

export const getUrl = defineModule({
  args: ARGUMENTS,
  run: (context) => describingPath(context.host, () => download(context)),
});
