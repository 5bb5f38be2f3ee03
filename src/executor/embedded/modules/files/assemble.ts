import { readdirSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { UnsupportedError } from '../../../../model/errors.js';
import { STRING_ESCAPES } from '../../../../python/escapes.js';
import { compileRegex, RegexError } from '../../../../python/regex/index.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import { ActionFailure, defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../define.js';
import { FILE_ARGUMENTS, FILE_DIFFERENCES, refuseSelinuxLabels } from './attributes.js';
import { diffSideOf, showContentDiff } from './content-diff.js';
import { checksumOf } from './copy/install.js';
import { MAX_BUFFERED_BYTES, Payload } from './copy/payload.js';
import { uploadAndInstall } from './copy/send.js';
import { applyAttributesAndTimes } from './file/job.js';
import { describingPath, lookAt } from './path-info.js';
import { baseName, joinPath } from './paths.js';
import { backUp, backupName, moveIntoPlace, refuseBareName, runValidator, withStagingFolder } from './place.js';

const ARGUMENTS = {
  ...FILE_ARGUMENTS,
  src: { type: 'str' },
  dest: { type: 'path' },
  remote_src: { type: 'bool', default: true },
  delimiter: { type: 'str' },
  regexp: { type: 'str' },
  ignore_hidden: { type: 'bool', default: false },
  backup: { type: 'bool', default: false },
  validate: { type: 'str' },
  decrypt: { type: 'bool', default: true },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

export const assemble = defineModule({
  args: ARGUMENTS,
  readByAction: ['remote_src', 'decrypt'],
  differences: FILE_DIFFERENCES,
  async run(context) {
    const { args, host } = context;
    const { src, dest } = args;
    if (src === undefined || dest === undefined) throw new ActionFailure('src and dest are required');
    refuseBareName(dest);
    await refuseSelinuxLabels(host, args);
    if (!args.remote_src) return assembleLocal(context, src, dest);
    return describingPath(host, async () => assembleRemote(context, await host.expandPath(src), dest));
  },
});

async function assembleLocal(context: Context, src: string, dest: string): Promise<ModuleResult> {
  const { args, controller } = context;
  const folder = controller.findFile('files', src);
  if (!statSync(folder).isDirectory()) throw new ActionFailure(`Source (${folder}) is not a directory`);
  const fragments = chooseNames(context, readdirSync(folder))
    .map((name) => joinPath(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
    .map((path) => Payload.ofFile(controller, path, args.decrypt));
  const payload = await join(fragments, args.delimiter ? `${unescaped(args.delimiter)}\n` : '');
  const checksum = await payload.digest('sha1');
  return uploadAndInstall(context, args, dest, { payload, name: baseName(folder), checksum, uploadName: 'src' });
}

async function assembleRemote(context: Context, src: string, dest: string): Promise<ModuleResult> {
  const { args, host } = context;
  const [folder, existing] = await Promise.all([src, dest].map((path) => lookAt(host, path, { follow: true })));
  if (folder === undefined) throw new ModuleFailure(`Source (${src}) does not exist`);
  if (folder.type !== 'directory') throw new ModuleFailure(`Source (${src}) is not a directory`);
  const paths = chooseNames(context, await host.list(src)).map((name) => joinPath(src, name));
  if (args.validate && !args.validate.includes('%s'))
    throw new ModuleFailure(`validate must contain %s: ${args.validate}`);
  const stats = await Promise.all(paths.map((path) => lookAt(host, path, { follow: true })));
  const fragments = paths.flatMap((path, index) => {
    const stat = stats[index];
    return stat?.type === 'file' ? new Payload(() => host.readStream(path), stat.size) : [];
  });
  // Only here does a delimiter that ends a line get no further line break.
  const payload = await join(fragments, unescaped(args.delimiter ?? '').replace(/[^\n]$/, '$&\n'));
  const checksum = await payload.digest('sha1');
  const result = { src, dest, checksum, md5sum: await payload.digest('md5') };

  const differs = checksum !== (existing && (await checksumOf(context, dest)));
  let written: ModuleResult = {};
  if (differs) {
    const before = await diffSideOf(host, dest, existing);
    written = await write(context, payload, dest, existing !== undefined);
    showContentDiff(context, dest, before, payload.diffSide);
  }
  const changed = await applyAttributesAndTimes({
    context,
    path: dest,
    stat: undefined,
    attributes: args,
    follow: false,
  });
  return { ...result, ...written, changed: changed || differs, msg: 'OK' };
}

/** In check mode Ansible still validates, and names the backup that it does not make. */
function write(
  { args, host, checkMode }: Context,
  payload: Payload,
  dest: string,
  exists: boolean,
): Promise<ModuleResult> {
  return withStagingFolder(host, async (folder) => {
    const uploaded = `${folder}/assembled`;
    await host.write(uploaded, payload.open(), { mode: 0o600 });
    const run = args.validate ? await runValidator(host, args.validate, uploaded) : undefined;
    if (run && run.rc !== 0) throw new ModuleFailure(`failed to validate: rc:${run.rc} error:${run.stderr}`);
    const backup = args.backup && exists ? await (checkMode ? backupName : backUp)(host, dest) : undefined;
    if (!checkMode) await moveIntoPlace(host, uploaded, dest, { unsafeWrites: args.unsafe_writes });
    return { validation: run && { rc: run.rc, stdout: run.stdout, stderr: run.stderr }, backup_file: backup };
  });
}

function chooseNames({ args }: Context, names: readonly string[]): string[] {
  try {
    const regex = compileRegex(args.regexp ?? '');
    return names.filter((name) => regex.search(name) && !(args.ignore_hidden && name.startsWith('.'))).sort();
  } catch (error) {
    if (!(error instanceof RegexError)) throw error;
    if (!args.remote_src) throw new ActionFailure(error.message);
    throw new ModuleFailure(`Invalid Regexp (${error.message}) in "${args.regexp}"`);
  }
}

/** Each fragment and each delimiter starts on a line of its own. */
async function join(fragments: readonly Payload[], delimiter: string): Promise<Payload> {
  const between = Buffer.from(delimiter);
  async function* pieces(): AsyncGenerator<Buffer> {
    let lastByte: number | undefined;
    for (const [index, fragment] of fragments.entries()) {
      if (index > 0) yield lastByte === 0x0a ? between : Buffer.concat([Buffer.from('\n'), between]);
      lastByte = undefined;
      for await (const piece of fragment.pieces()) {
        lastByte = piece.at(-1) ?? lastByte;
        yield piece;
      }
    }
  }
  let size = 0;
  if (fragments.reduce((sum, { length }) => sum + length, 0) <= MAX_BUFFERED_BYTES)
    return new Payload(await buffer(pieces()));
  for await (const piece of pieces()) size += piece.length;
  return new Payload(pieces, size);
}

/** A delimiter is read as a Python string is, so `\n` is a line break even where YAML left it alone. */
function unescaped(text: string): string {
  return text.replace(
    /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|(.))/gs,
    (whole, octal?: string, hex?: string, letter?: string) => {
      if (letter && 'xuUN'.includes(letter))
        throw new UnsupportedError(`assemble does not read this \\${letter} in a delimiter`);
      if (letter !== undefined) return STRING_ESCAPES[letter] ?? whole;
      return String.fromCharCode(octal === undefined ? Number.parseInt(hex ?? '', 16) : Number.parseInt(octal, 8));
    },
  );
}
