import { posix } from 'node:path';
import { type Host, HostError } from '../../../../../host/host.js';
import { ActionFailure, ActionSkip, defineModule, ModuleFailure, type ModuleResult } from '../../define.js';
import { downloadInto } from '../../system/http/fetch.js';
import { applyAttributes, FILE_DIFFERENCES, refuseSelinuxLabels } from '../attributes.js';
import { listSome } from '../content-diff.js';
import { Payload } from '../copy/payload.js';
import { withBytesPaths } from '../os-errors.js';
import { describingPath, lookAt } from '../path-info.js';
import { joinPath } from '../paths.js';
import { withStagingFolder } from '../place.js';
import { type Archive, UNARCHIVE_ARGUMENTS, type UnarchiveContext } from './archive.js';
import { tarOpener } from './tar.js';
import { openZip } from './zip.js';

const READ_ACCESS = 4;

/** In Ansible's order. Since tar finds out most compressions by itself, `TarArchive` is the usual answer after gzip. */
const OPENERS = [
  openZip,
  tarOpener('TgzArchive', '-z'),
  tarOpener('TarArchive'),
  tarOpener('TarBzipArchive', '-j'),
  tarOpener('TarXzArchive', '-J'),
  tarOpener('TarZstdArchive', '--use-compress-program=zstd'),
];

export const unarchive = defineModule({
  args: UNARCHIVE_ARGUMENTS,
  readByAction: ['dest', 'creates', 'remote_src', 'copy', 'decrypt'],
  differences: [
    ...FILE_DIFFERENCES,
    {
      what: 'When no program can read the archive, their reasons come in a fixed order.',
      why: "The task fails either way, and Ansible's order varies.",
    },
  ],
  async run(context) {
    const { args, given, host, controller } = context;
    const { src, dest, creates } = args;
    if (given.has('copy') && given.has('remote_src')) {
      throw new ActionFailure("parameters are mutually exclusive: ('copy', 'remote_src')");
    }
    if (src === undefined || dest === undefined) throw new ActionFailure('src (or content) and dest are required');
    if (creates && (await lookAt(host, creates, { follow: true }))) {
      throw new ActionSkip(`skipped, since ${creates} exists`);
    }
    const remote = args.copy === undefined ? args.remote_src : !args.copy;
    const local = remote ? undefined : controller.findFile('files', src);
    if ((await lookAt(host, dest, { follow: true }))?.type !== 'directory') {
      throw new ActionFailure(`dest '${dest}' must be an existing dir`);
    }
    if (args.include.length > 0 && args.exclude.length > 0) {
      throw new ModuleFailure('parameters are mutually exclusive: include|exclude');
    }
    await refuseSelinuxLabels(host, args);

    return describingPath(host, async () => {
      if (local !== undefined) {
        return withStagingFolder(host, async (folder) => {
          await host.write(`${folder}/source`, Payload.ofFile(controller, local, args.decrypt).open());
          return unpack(context, `${folder}/source`, dest);
        });
      }
      const path = await host.expandPath(src);
      if (await lookAt(host, path, { follow: true })) return unpack(context, await absolute(host, path), dest);
      if (!src.includes('://')) throw new ModuleFailure(`Source '${path}' does not exist`);
      return withStagingFolder(host, async (folder) => {
        return unpack(context, await downloadInto(host, folder, src, { validate_certs: args.validate_certs }), dest);
      });
    });
  },
});

async function absolute(host: Host, path: string): Promise<string> {
  return path.startsWith('/') ? posix.resolve(path) : host.system<string>('os.path.abspath', [path]);
}

async function openArchive(context: UnarchiveContext, src: string, dest: string): Promise<Archive> {
  const { host } = context;
  if (!(await host.system<boolean>('os.access', [src, READ_ACCESS]))) {
    throw new ModuleFailure(`Source '${src}' not readable`);
  }
  if ((await lookAt(host, src, { follow: true }))?.size === 0) {
    throw new ModuleFailure(`Invalid archive '${src}', the file is 0 bytes`);
  }
  const reasons = new Set<string>();
  for (const open of OPENERS) {
    const opened = await open(context, src, dest);
    if (typeof opened !== 'string') return opened;
    reasons.add(opened);
  }
  const advice = 'Make sure the required command to extract the file is installed.';
  throw new ModuleFailure(`Failed to find handler for "${src}". ${advice}\n${[...reasons].join('\n')}`);
}

async function unpack(context: UnarchiveContext, src: string, dest: string): Promise<ModuleResult> {
  const { args, checkMode } = context;
  const archive = await openArchive(context, src, await absolute(context.host, dest));
  if (checkMode && !archive.supportsCheckMode) {
    const msg = 'remote module (ansible.legacy.unarchive) does not support check mode when using gtar';
    return { changed: false, skipped: true, msg };
  }
  const { differences, diff } = await archive.compare();
  let result: ModuleResult = { handler: archive.handler, dest, src };
  const changes = [...differences];
  if (differences.length > 0 && !checkMode) {
    const { cmd, run } = await archive.extract();
    result = { ...result, extract_results: { cmd, rc: run.rc, out: run.stdout, err: run.stderr } };
    if (run.rc !== 0) throw new ModuleFailure(`failed to unpack ${src} to ${dest}`, result);
  }
  if (diff) result = { ...result, diff: { prepared: diff } };
  if (!checkMode) changes.push(...(await updateEntries(context, archive.names, result, dest)));
  if (changes.length > 0) context.showDiff({ path: dest, note: listSome(changes) });
  return { ...result, changed: changes.length > 0, files: args.list_files ? archive.names : undefined };
}

/** Gives the attributes to each entry and to the top folders, which an archive need not list. Lists what changed. */
async function updateEntries(
  context: UnarchiveContext,
  names: readonly string[],
  result: ModuleResult,
  dest: string,
): Promise<string[]> {
  const tops = names.filter((name) => name.includes('/')).map((name) => name.slice(0, name.indexOf('/')));
  const changed: string[] = [];
  for (const name of new Set([...names, ...tops])) {
    try {
      const changes = await applyAttributes(context, joinPath(dest, name), context.args);
      if (changes.changed) changed.push(`${name}: ${Object.keys(changes.after).join(', ')}`);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      throw new ModuleFailure(`Unexpected error when accessing exploded file: ${withBytesPaths(error)}`, result);
    }
  }
  return changed;
}
