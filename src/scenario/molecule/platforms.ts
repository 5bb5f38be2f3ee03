import { resolve } from 'node:path';
import { statOf } from '../../local/paths.js';
import type { ContainerExtras, ImageSpec, Init, NetworkMode } from '../../model/target.js';
import { toBoolean } from '../../python/boolean.js';
import { splitShellWords } from '../../python/shell-words.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import type { Notes } from './notes.js';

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
  network: NetworkMode | undefined;
}

export interface PlatformContext extends PlatformOptions {
  dir: string;
  notes: Notes;
}

const HONOURED = [
  ...['name', 'image', 'groups', 'children', 'hostname', 'env', 'tmpfs', 'command', 'override_command', 'tty'],
  ...['pre_build_image', 'privileged', 'capabilities', 'volumes', 'network_mode', 'systemd'],
];
const SHARED_NETWORK = 'all hosts share one network, on which they find each other by name.';
const NO_PORTS = 'no port is published on this machine.';
const REASONS = {
  networks: SHARED_NETWORK,
  docker_networks: SHARED_NETWORK,
  network: SHARED_NETWORK,
  published_ports: NO_PORTS,
  exposed_ports: NO_PORTS,
  ports: NO_PORTS,
  docker_host: 'set DOCKER_HOST.',
  dockerfile: 'build the image yourself, and name it with --image.',
};
const SYSTEMD_COMMAND = /(^|[/\s])(init|systemd)(\s|$)/;
const CGROUP_VOLUME = /^\/sys\/fs\/cgroup(\/[^:]*)?(:|$)/;

export function isOn(at: Cursor, fallback = false): boolean {
  if (!at.given || at.text === '') return fallback;
  const value = toBoolean(at.text);
  if (value === undefined) throw at.error(`"${at.text}" is neither true nor false.`, 'Write true or false.');
  return value;
}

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
  const hasCgroups = at
    .get('volumes')
    .texts()
    .some((volume) => CGROUP_VOLUME.test(volume));
  const isPrivileged = isOn(at.get('privileged'));
  // Either one is enough with the image's own command, which in these images is systemd.
  return command ? hasCgroups || isPrivileged : hasCgroups && isPrivileged;
}

/** Only --allow-privileged grants them, and systemd never gets all. A machine stands in for the rest. */
function readPrivileges(at: Cursor, init: Init, { allowPrivileged }: PlatformOptions): ContainerExtras {
  const [privileged, asked] = [isOn(at.get('privileged')), at.get('capabilities').texts()];
  const hasCgroups = at
    .get('volumes')
    .texts()
    .some((volume) => CGROUP_VOLUME.test(volume));
  const asksForAll = asked.some((name) => /^all$/i.test(name));
  const capabilities = asked.filter((name) => init === 'none' || !(asksForAll || /^(CAP_)?SYS_ADMIN$/i.test(name)));
  const granted = {
    ...(privileged && init === 'none' && { privileged }),
    ...(capabilities.length > 0 && { capabilities }),
  };
  if (allowPrivileged && Object.keys(granted).length > 0) return granted;
  return init === 'none' && (privileged || asked.length > 0 || hasCgroups) ? { wantsMachine: true } : {};
}

function readBinds(volumes: Cursor, { allowHostMounts, dir, notes }: PlatformContext): string[] {
  return volumes.items().flatMap((volume) => {
    const { text, location } = volume;
    if (CGROUP_VOLUME.test(text)) return [];
    if (!text.includes(':')) {
      notes.add(location, `The volume ${text} is left an ordinary folder of the container.`);
      return [];
    }
    if (!allowHostMounts) {
      const fix = 'If you trust the role with that, add --allow-host-mounts.';
      throw volume.error(`This platform mounts ${text.split(':')[0]} from the host.`, fix);
    }
    return [text.replace(/^\.[^:]*/, (source) => resolve(dir, source))];
  });
}

function readNetwork(at: Cursor, context: PlatformContext): NetworkMode | undefined {
  const { text } = at;
  if (text === 'host' && context.network === undefined && !context.allowPrivileged)
    throw at.error(
      "This platform asks for the host's own network.",
      'If you trust the role with that, add --allow-privileged.',
    );
  if (text === 'host' || text === 'none' || text === 'bridge') return text;
  if (text !== '' && text !== 'default') context.notes.notHonoured(at, 'platforms.network_mode', SHARED_NETWORK);
  return undefined;
}

function readImage(at: Cursor, { dir, notes, images = [] }: PlatformContext): ImageSpec | undefined {
  const image = at.get('image');
  if (image.text === '') return undefined;
  if (images.length === 0 && !/^\w[\w./:@[\]-]*(?<![:/])$/.test(image.text))
    throw image.error(`"${image.text}" is not the name of an image.`, 'Set the variables in it, or add --image.');
  if (isOn(at.get('pre_build_image'))) return { image: image.text };
  if (images.length === 0 && statOf(resolve(dir, 'Dockerfile.j2')))
    notes.add(
      image.location,
      `Dockerfile.j2 is not built, and only Python, sudo and bash are added: ${REASONS.dockerfile}`,
    );
  return { image: image.text, addPython: true };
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
  const forSystemd = init === 'systemd' ? ['cgroupns_mode', 'cgroup_manager'] : [];
  context.notes.others(at, 'platforms', [...HONOURED, ...forSystemd], REASONS);
  // Another image has another command, and a shell that waits on a terminal is a container that only waits.
  const onlyWaits =
    context.images?.length || (isOn(at.get('tty')) && !command?.slice(1).length && /^$|sh$/.test(command?.[0] ?? ''));
  const tmpfsAt = at.get('tmpfs');
  const tmpfs = tmpfsAt.isMapping ? tmpfsAt.entries().map(([path, { text }]) => `${path}:${text}`) : tmpfsAt.texts();
  const binds = readBinds(at.get('volumes'), context);
  return {
    name: name.text,
    at,
    groups: at.get('groups').texts(),
    image: isContainer ? readImage(at, context) : undefined,
    init,
    extras: {
      ...(command && init === 'none' && !onlyWaits && { command }),
      ...(at.get('env').dict.size > 0 && { env: at.get('env').textsByKey() }),
      ...(tmpfs.length > 0 && { tmpfs }),
      ...(at.get('hostname').given && { hostname: at.get('hostname').text }),
      ...(binds.length > 0 && { binds }),
      ...readPrivileges(at, init, context),
    },
    network: readNetwork(at.get('network_mode'), context),
  };
}
