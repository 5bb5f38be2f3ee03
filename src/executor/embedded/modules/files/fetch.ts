import { createWriteStream, existsSync, mkdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, normalize, relative, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { HostError } from '../../../../host/host.js';
import { messageOf } from '../../../../model/errors.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { ActionFailure, defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../define.js';
import { NO_CONTENT, showContentDiff } from './content-diff.js';
import { Payload } from './copy/payload.js';
import { baseName } from './paths.js';
import { readFailure } from './slurp.js';

const ARGUMENTS = {
  src: { type: 'raw' },
  dest: { type: 'raw' },
  flat: { type: 'bool', default: false },
  fail_on_missing: { type: 'bool', default: true },
  validate_checksum: { type: 'bool', default: true },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

export const fetch = defineModule({
  args: ARGUMENTS,
  skipsCheckMode: 'check mode not (yet) supported for this module',
  readByAction: ['flat', 'fail_on_missing', 'validate_checksum'],
  differences: [
    {
      what: 'A `src` whose `..` would put the file outside `dest` fails.',
      why: 'It is stricter, since a target may have chosen that path.',
    },
  ],
  async run(context) {
    const { args, host, controller } = context;
    if (args.src === undefined || args.dest === undefined) throw new ActionFailure('src and dest are required');
    if (typeof args.dest !== 'string')
      throw new ActionFailure('Invalid type supplied for dest option, it must be a string');
    if (typeof args.src !== 'string')
      throw new ActionFailure('Invalid type supplied for source option, it must be a string');
    const src = await host.expandPath(args.src);
    let remote: string;
    try {
      remote = await host.checksum(src, 'sha1');
    } catch (error) {
      if (error instanceof HostError) return unreadable(context, src, error);
      throw error;
    }

    const dest = localPath(context, src, args.dest);
    const read = () => Payload.ofFile(controller, dest, false);
    const before = isThere(dest) ? read() : undefined;
    if (before && (await before.digest('sha1')) === remote) {
      return { changed: false, md5sum: await before.digest('md5'), file: src, dest, checksum: remote };
    }
    createFolder(dirname(dest));
    try {
      await pipeline(host.readStream(src), createWriteStream(dest));
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw new ActionFailure(`Failed to fetch the file: ${messageOf(error)}`);
    }
    const after = read();
    showContentDiff(context, dest, before?.diffSide ?? NO_CONTENT, after.diffSide);
    const [checksum, md5sum] = await Promise.all([after.digest('sha1'), after.digest('md5')]);
    const result = { md5sum, dest, remote_md5sum: null, checksum, remote_checksum: remote };
    if (args.validate_checksum && checksum !== remote)
      throw new ModuleFailure('checksum mismatch', { ...result, file: src });
    return { changed: true, ...result };
  },
});

function isThere(path: string, kind: 'isFile' | 'isDirectory' = 'isFile'): boolean {
  try {
    return statSync(path)[kind]();
  } catch {
    return false;
  }
}

function createFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    let blocked = folder;
    while (!existsSync(dirname(blocked))) blocked = dirname(blocked);
    const reason = isThere(dirname(blocked)) ? `[Errno 20] Not a directory: b'${blocked}'` : messageOf(error);
    throw new ActionFailure(`Unable to create local directories '${folder}': ${reason}`);
  }
}

function unreadable({ args }: Context, src: string, error: HostError): ModuleResult {
  const ignored = ', not transferring, ignored';
  const msg =
    error.code === 'ENOENT'
      ? `the remote file does not exist${ignored}`
      : error.code === 'EISDIR'
        ? `remote file is a directory, fetch cannot work on directories${args.fail_on_missing ? '' : ignored}`
        : readFailure(error, src);
  if (args.fail_on_missing) throw new ModuleFailure(msg);
  return { changed: false, file: error.code === 'ENOENT' ? src : undefined, msg };
}

/** Never outside what the role named, whatever `src` is: its `~`, or all of it, may have come from the target. */
function localPath({ args, controller }: Context, src: string, given: string): string {
  const base = resolve(controller.baseDir, given.replace(/^~(?=\/|$)/, homedir()));
  if (args.flat && !given.endsWith('/')) {
    if (!isThere(base, 'isDirectory')) return base;
    throw new ActionFailure(
      'dest is an existing directory, use a trailing slash if you want to fetch src into that directory',
    );
  }
  const path = normalize(args.flat ? `${base}/${baseName(src)}` : `${base}/${controller.inventoryHostname}/${src}`);
  if (/^(\.\.(\/|$)|$)/.test(relative(base, path))) {
    throw new ActionFailure(`Detected directory traversal, expected to be contained in '${base}' but got '${path}'`);
  }
  return path;
}
