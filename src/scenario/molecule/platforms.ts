import type { ContainerExtras, ImageSpec, Init, NamedNetwork, NetworkMode } from '../../model/target.js';
import { splitShellWords } from '../../python/shell-words.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { CannotRunError } from '../cannot-run.js';
import { isOn } from './mapping.js';
import { type ImageContext, readImage } from './platform/image.js';
import { readLimits } from './platform/limits.js';
import { networkModeAt, networkModeOf, readLinks, readNameLookup } from './platform/networks.js';
import { readPorts } from './platform/ports.js';
import { readVolumes, type VolumeContext } from './platform/volumes.js';

export interface PlatformOptions {
  /** Lets Molecule platforms have the privileges that they ask for. */
  allowPrivileged?: boolean | undefined;
  /** Lets Molecule platforms mount folders of the host. */
  allowHostMounts?: boolean | undefined;
  /** Images in place of the platforms' own. A platform that is no container needs one. */
  images?: string[] | undefined;
  /** In place of the platforms' own. */
  network?: NetworkMode | undefined;
}

export interface Platform {
  name: string;
  at: Cursor;
  groups: string[];
  image: ImageSpec | undefined;
  init: Init;
  extras: ContainerExtras;
  network: NetworkMode;
}

export interface PlatformContext extends PlatformOptions, ImageContext, VolumeContext {
  networks: NamedNetwork[];
}

const SYSTEMD_COMMAND = /(^|[/\s])(init|systemd)(\s|$)/;

const isCgroupVolume = ({ text }: Cursor): boolean => /^\/sys\/fs\/cgroup(\/[^:]*)?(:|$)/.test(text);
const hasCgroups = (at: Cursor): boolean => at.get('volumes').items().some(isCgroupVolume);

/** Empty for the image's own command; undefined for a container that only waits. */
function commandOf(at: Cursor): string[] | undefined {
  const command = at.get('command');
  if (!isOn(at.get('override_command'), true)) return [];
  if (!command.given) return undefined;
  if (Array.isArray(command.raw)) return command.texts();
  try {
    return splitShellWords(command.text);
  } catch {
    throw command.error('This command has a quote that is never closed.', 'Close it.');
  }
}

function bootsSystemd(at: Cursor, command: string[] | undefined): boolean {
  if (at.get('systemd').text === 'always') return true;
  if (command?.length) return SYSTEMD_COMMAND.test(command.join(' '));
  const isPrivileged = isOn(at.get('privileged'));
  // Either one is enough with the image's own command, which in these images is systemd.
  return command ? hasCgroups(at) || isPrivileged : hasCgroups(at) && isPrivileged;
}

/** Only --allow-privileged grants them. Without it a machine stands in, which systemd gets in any case. */
function readPrivileges(at: Cursor, init: Init, { allowPrivileged }: PlatformOptions): ContainerExtras {
  const [privileged, capabilities] = [isOn(at.get('privileged')), at.get('capabilities').texts()];
  const asked = { ...(privileged && { privileged }), ...(capabilities.length > 0 && { capabilities }) };
  const asks = Object.keys(asked).length > 0;
  if (allowPrivileged && asks) return asked;
  return init === 'none' && (asks || hasCgroups(at)) ? { wantsMachine: true } : {};
}

function readNetwork(at: Cursor, { network, allowPrivileged }: PlatformOptions): NetworkMode {
  const mode = networkModeOf(at);
  if (mode !== 'host' || network !== undefined || allowPrivileged) return mode;
  throw new CannotRunError("This platform asks for the host's own network.", {
    location: networkModeAt(at).location,
    fix: 'If you trust the role with that, add --allow-privileged. --network bridge runs it without.',
  });
}

export function readPlatform(at: Cursor, isContainer: boolean, context: PlatformContext): Platform {
  const name = at.get('name');
  if (!/^[\w][\w.:/-]*$/.test(name.text))
    throw name.error(
      name.given ? `"${name.text}" cannot be a host's name.` : 'This platform has no name.',
      'Use letters, digits, dots and hyphens.',
    );
  const command = commandOf(at);
  // A virtual machine always has an init system.
  const init = bootsSystemd(at, command) || at.get('box').given ? 'systemd' : 'none';
  // Another image has another command, and a shell that waits on a terminal is a container that only waits.
  const onlyWaits =
    context.images?.length || (isOn(at.get('tty')) && !command?.slice(1).length && /^$|sh$/.test(command?.[0] ?? ''));
  const links = readLinks(at, context.networks);
  const volumes = at
    .get('volumes')
    .items()
    .filter((volume) => !isCgroupVolume(volume));
  return {
    name: name.text,
    at,
    groups: at.get('groups').texts(),
    image: isContainer ? readImage(at, context) : undefined,
    init,
    extras: {
      ...(command && init === 'none' && !onlyWaits && { command }),
      ...(at.get('env').dict.size > 0 && { env: at.get('env').textsByKey() }),
      ...(at.get('hostname').given && { hostname: at.get('hostname').text }),
      ...(at.get('user').text !== '' && { user: at.get('user').text }),
      ...(links.length > 0 && { links }),
      ...readVolumes(at, volumes, context),
      ...readNameLookup(at),
      ...readPorts(at),
      ...readLimits(at),
      ...readPrivileges(at, init, context),
    },
    network: readNetwork(at, context),
  };
}
