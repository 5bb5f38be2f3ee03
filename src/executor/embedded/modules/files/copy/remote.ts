import { ModuleFailure, type ModuleResult } from '../../define.js';
import { applyAttributes, lookUpId } from '../attributes.js';
import { diffSideOf, listSome } from '../content-diff.js';
import { applyAttributesAndTimes, followed, type Reporting } from '../file/job.js';
import { crash } from '../os-errors.js';
import { lookAt } from '../path-info.js';
import { baseName, joinPath } from '../paths.js';
import { withStagingFolder } from '../place.js';
import { SCRIPTS } from '../scripts.js';
import type { InstallOptions } from './arguments.js';
import { findDestination, installFile } from './install.js';

const READ_ACCESS = 4;

type RemoteOptions = InstallOptions & { local_follow: boolean | undefined };

/** Copies a file or a folder that is on the target already. */
export async function copyRemote(
  context: Reporting,
  given: RemoteOptions,
  src: string,
  dest: string,
): Promise<ModuleResult> {
  const { host } = context;
  const [source, readable] = await Promise.all([
    lookAt(host, src, { follow: true }),
    host.system<boolean>('os.access', [src, READ_ACCESS]),
  ]);
  if (source === undefined) throw new ModuleFailure(`Source ${src} not found`);
  if (!readable) throw new ModuleFailure(`Source ${src} not readable`);
  const options = given.mode === 'preserve' ? { ...given, mode: source.mode } : given;
  if (source.type === 'directory') return copyFolder(context, options, src, dest);
  if (source.type !== 'file') throw new ModuleFailure(`Cannot copy invalid source '${src}': not a file`);

  const { sha1, md5 } = await host.call<{ sha1: string; md5: string }>(SCRIPTS.examine, 'digests', { path: src });
  return installFile(context, options, dest, {
    src,
    checksum: sha1,
    md5sum: md5,
    size: source.size,
    diffSide: () => diffSideOf(host, src, source),
    withCopy: (work) =>
      withStagingFolder(host, async (folder) =>
        work(await host.system<string>('shutil.copy2', [src, `${folder}/copy`])),
      ),
  });
}

async function copyFolder(
  context: Reporting,
  options: RemoteOptions,
  src: string,
  given: string,
): Promise<ModuleResult> {
  const { host, checkMode } = context;
  const destination = await findDestination(context, options, given, { src });
  if ('result' in destination) return destination.result;
  const { dest } = destination;
  // `dest` already ends in the source's name if it was a folder. If it was nothing, the name is still to come.
  const inside = dest !== given && dest !== `./${given}`;
  const copy = inside ? dest : joinPath(dest, baseName(src));
  const follow = options.local_follow ?? null;

  const touched: string[] = [];
  const existing = await lookAt(host, copy, { follow: true });
  if (destination.stat && existing?.type !== 'directory') {
    if (destination.stat.type === 'file')
      throw crash(`Could not replace '${dest}' with b'${src}': [Errno 20] Not a directory: b'${src}' -> b'${dest}'`);
  } else if (existing === undefined) {
    touched.push(`${copy} (new)`);
    if (!checkMode && copy !== dest && !src.endsWith('/')) {
      await host.system('os.makedirs', [copy]);
      await host.call(SCRIPTS.tree, 'merge', { source: src, dest: copy, follow, check: false });
    } else if (!checkMode) {
      await host.system('shutil.copytree', [src, copy], { symlinks: !follow });
    }
  } else {
    const request = { source: src, dest: copy, follow, check: checkMode };
    const merged = await host.call<{ differing: string[]; new: string[] }>(SCRIPTS.tree, 'merge', request);
    touched.push(...merged.differing, ...merged.new.map((name) => `${name} (new)`));
  }
  if (existing || !checkMode) touched.push(...(await ownTree(context, options, copy)).map((path) => `${path} (owner)`));
  if (touched.length > 0) context.showDiff({ path: copy, note: listSome(touched) });

  const job = { context, path: dest, stat: await lookAt(host, dest), attributes: options, follow: !!options.follow };
  const changed = (await applyAttributesAndTimes(await followed(job))) || touched.length > 0 || destination.changed;
  return { dest, src, md5sum: null, checksum: null, changed };
}

/** Lists the paths that lacked the owner or the group. */
async function ownTree(context: Reporting, { owner, group }: RemoteOptions, top: string): Promise<string[]> {
  if ((owner ?? group) === undefined) return [];
  const { host, checkMode } = context;
  // This fails for an owner or a group that does not exist.
  const { changed } = await applyAttributes(context, top, { owner, group });
  const uid = owner === undefined ? -1 : await lookUpId(host, 'owner', owner);
  const gid = group === undefined ? -1 : await lookUpId(host, 'group', group);
  const below = await host.call<string[]>(SCRIPTS.tree, 'own', { top, uid, gid, check: checkMode });
  return changed ? [top, ...below] : below;
}
