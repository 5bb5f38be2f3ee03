import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { FILE_ARGUMENTS, FILE_DIFFERENCES, type FileAttributes, refuseSelinuxLabels } from '../attributes.js';
import { describingPath, lookAt, lookThrough, stateOf } from '../path-info.js';
import { baseName, joinPath } from '../paths.js';
import { SCRIPTS } from '../scripts.js';
import { ensureDirectory } from './directory.js';
import type { FileJob, Reporting } from './job.js';
import { ensureHardLink, ensureSymlink } from './links.js';
import { ensureAbsent, ensureFile, touch } from './plain.js';
import { parseDesiredTime } from './times.js';

const TIME_FORMAT = '%Y%m%d%H%M.%S';

const ARGUMENTS = {
  ...FILE_ARGUMENTS,
  path: { type: 'path', required: true, aliases: ['dest', 'name'] },
  state: { type: 'str', choices: ['absent', 'directory', 'file', 'hard', 'link', 'touch'] },
  src: { type: 'path' },
  recurse: { type: 'bool', default: false },
  force: { type: 'bool', default: false },
  follow: { type: 'bool', default: true },
  modification_time: { type: 'str' },
  modification_time_format: { type: 'str', default: TIME_FORMAT },
  access_time: { type: 'str' },
  access_time_format: { type: 'str', default: TIME_FORMAT },
} as const satisfies ArgumentSpec;

export const file = defineModule({
  args: ARGUMENTS,
  differences: [...FILE_DIFFERENCES, '`recurse` is refused where the links that it would follow form a cycle.'],
  run: (context) => describingPath(context.host, () => ensureState(context)),
});

async function ensureState(context: ModuleContext<ArgumentsOf<typeof ARGUMENTS>>): Promise<ModuleResult> {
  const { args, host } = context;
  await refuseSelinuxLabels(host, args);
  let { path } = args;
  let stat = await lookAt(host, path);
  if (args.src && args.state !== 'link' && args.state !== 'absent') {
    if ((await lookThrough(host, path, stat))?.type === 'directory' && baseName(args.src) !== '') {
      path = joinPath(path, baseName(args.src));
      stat = await lookAt(host, path);
    }
  }
  const state = args.state ?? (stat ? stateOf(stat) : args.recurse ? 'directory' : 'file');
  if (args.recurse && state !== 'directory') {
    throw new ModuleFailure("recurse option requires state to be 'directory'", { path });
  }
  if (args.src && state !== 'link' && state !== 'hard') {
    throw new ModuleFailure("src option requires state to be 'link' or 'hard'", { path });
  }
  const job: FileJob = { context, path, stat, attributes: args, follow: args.follow };
  if (state === 'absent') return ensureAbsent(job);

  await warnOfUnknownOwners(context, args);
  const unsaid = state === 'touch' ? 'now' : 'preserve';
  job.times = {
    mtime: await parseDesiredTime(host, args.modification_time ?? unsaid, args.modification_time_format),
    atime: await parseDesiredTime(host, args.access_time ?? unsaid, args.access_time_format),
  };
  if (state === 'directory') return ensureDirectory(job, args.recurse);
  if (state === 'link') return ensureSymlink(job, args.src, args.force);
  if (state === 'hard') return ensureHardLink(job, args.src, args.force);
  return state === 'touch' ? touch(job) : ensureFile(job);
}

/** In check mode the user may be one that an earlier task would have made. */
export async function warnOfUnknownOwners(context: Reporting, desired: FileAttributes): Promise<void> {
  if (!context.checkMode) return;
  for (const [kind, noun] of [
    ['owner', 'user'],
    ['group', 'group'],
  ] as const) {
    const name = desired[kind];
    if (!name || (await context.host.call<boolean>(SCRIPTS.examine, 'is_known', { kind, name }))) continue;
    const who = /^\d+$/.test(name) ? `with ${noun[0]}id ${name}` : name;
    context.warn(`failed to look up ${noun} ${who}. Create ${noun} up to this point in real play`);
  }
}
