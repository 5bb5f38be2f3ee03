import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isFile, resolveUserPath, statOf } from '../../../local/paths.js';
import type { ContainerExtras, Volume } from '../../../model/target.js';
import { foldersAbove } from '../../../roles/galaxy.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';
import { CannotRunError } from '../../cannot-run.js';
import { refusal } from '../keys/check.js';
import { isOn } from '../mapping.js';
import type { Notes } from '../notes.js';

export interface VolumeContext {
  allowHostMounts?: boolean | undefined;
  dir: string;
  projectDir: string;
  notes: Notes;
}

interface Mount {
  at: Cursor;
  /** A path, a volume's name, or empty for a volume with no name. */
  source: string;
  target: string;
  options: string[];
}

function mountOfVolume(at: Cursor): Mount {
  const [first = '', second, third = ''] = at.text.split(':');
  const [source, target, options] = second?.startsWith('/') ? [first, second, third] : ['', first, second ?? ''];
  return { at, source, target, options: options.split(',').filter(Boolean) };
}

function mountOfMapping(at: Cursor): Mount {
  const type = at.get('type');
  if (!/^(|volume|bind)$/.test(type.text))
    throw refusal(type, `A mount of type "${type.text}"`, 'Use bind, volume or tmpfs.');
  const options = isOn(at.get('read_only')) ? ['ro'] : [];
  return { at, source: at.get('source').text, target: at.get('target').text, options };
}

/** Also of a path whose last parts are not there. */
function realPath(path: string): string {
  return statOf(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

/** A link that leads out of the repository is no part of it, nor is a socket or a device. */
function isOfProject(path: string, projectDir: string): boolean {
  const top = foldersAbove(projectDir).find((folder) => statOf(join(folder, '.git'))) ?? projectDir;
  const stat = statOf(path);
  const isCopyable = !stat || stat.isFile() || stat.isDirectory();
  return isCopyable && (realPath(path) + sep).startsWith(realpathSync(top) + sep);
}

/** A platform's `volumes`, `mounts` and `tmpfs`. `volumes` are those of its volumes that are still to be dealt with. */
export function readVolumes(platform: Cursor, listed: Cursor[], context: VolumeContext): ContainerExtras {
  const { allowHostMounts, dir, projectDir, notes } = context;
  const tmpfsAt = platform.get('tmpfs');
  const tmpfs = tmpfsAt.isMapping ? tmpfsAt.entries().map(([path, { text }]) => `${path}:${text}`) : tmpfsAt.texts();
  const mounts = listed.map(mountOfVolume);
  for (const at of platform.get('mounts').items()) {
    if (at.get('type').text !== 'tmpfs') mounts.push(mountOfMapping(at));
    else tmpfs.push(at.get('target').text + (isOn(at.get('read_only')) ? ':ro' : ''));
  }
  const [binds, volumes]: [string[], Volume[]] = [[], []];
  for (const { at, source, target, options } of mounts) {
    if (!target.startsWith('/')) throw at.error(`"${target}" is no absolute path.`, 'Write it as SOURCE:/TARGET.');
    const volume = { target, readOnly: options.includes('ro') };
    const path = resolveUserPath(dir, source);
    if (!/^[/.~]/.test(source)) {
      if (!/^([a-z\d][\w.-]*)?$/i.test(source))
        throw at.error(`"${source}" is neither a path nor a volume's name.`, 'Start a path with / or ./');
      volumes.push({ ...volume, ...(source !== '' && { name: source }) });
    } else if (allowHostMounts) binds.push([path, target, options.join(',')].filter(Boolean).join(':'));
    else if (isOfProject(path, projectDir)) {
      volumes.push({ ...volume, copyOf: realPath(path) });
      const message = `${relative(projectDir, path) || '.'} is copied to ${target}, so writes there do not come back.`;
      if (!volume.readOnly || isFile(path)) notes.add(at.location, `${message} --allow-host-mounts mounts it.`);
    } else if (volume.readOnly && !statOf(path)) {
      volumes.push({ ...volume, copyOf: path });
      notes.add(at.location, `There is no ${source}, so, as in Molecule, ${target} is an empty folder.`);
    } else {
      const fix = 'If you trust the role with that, add --allow-host-mounts.';
      throw new CannotRunError(`This platform mounts ${source} from the host.`, { location: at.location, fix });
    }
  }
  return {
    ...(tmpfs.length > 0 && { tmpfs }),
    ...(binds.length > 0 && { binds }),
    ...(volumes.length > 0 && { volumes }),
  };
}
