import type { ContainerCreateOptions, HostConfig } from 'dockerode';
import { InputError } from '../../../model/errors.js';
import type { ContainerExtras, Init, NetworkMode } from '../../../model/target.js';
import type { Docker } from '../engine/docker.js';
import { cgroupVersionOf } from '../engine/facts.js';
import { inspectImage } from '../images/saved.js';
import { type MachineBoot, SUPERVISOR_CAPABILITIES, supervisorCommand } from '../machine/commands.js';
import { SYSTEMD_HALT_SIGNAL, systemdCommand } from './systemd.js';

export interface ContainerSpec {
  name: string;
  /** As `ensureImage` returned it. */
  image: string;
  init: Init;
  machine?: boolean | undefined;
  /** Nobody asked for the machine by name, so a plain container stands in where none can be made. */
  mayBePlain?: boolean | undefined;
  /** Accounts to make, with passwordless sudo, unless the image has them. */
  accounts?: string[] | undefined;
  extras?: ContainerExtras | undefined;
}

export interface Placement {
  /** `none`, `host`, `bridge`, or a network of our own. */
  network: string;
  /** Whether it is a network on which containers find each other by name. */
  own: boolean;
  /** Where name lookups go, when they must not leave the container. */
  nameserver?: string | undefined;
}

const SIGTERM = 15;
/** A shell that waits also reaps the orphans that it inherits, so no image needs an init of its own. */
const IDLE = ['/bin/sh', '-c', 'trap "exit 0" TERM INT; while :; do sleep 86400 & wait $!; done'];

/** The default AppArmor profile denies every mount, and SELinux's denies writing cgroups. Both are ignored where absent. */
const MAY_MOUNT = { CgroupnsMode: 'private', SecurityOpt: ['apparmor=unconfined', 'label=disable'] };

export function hostnameOf({ name, extras }: ContainerSpec): string {
  return extras?.hostname ?? name.replace(/[^\w.-]+/g, '-').slice(0, 63);
}

/** The signal that makes process 1 stop the container. */
export function stopSignalOf({ init }: ContainerSpec): number {
  return init === 'systemd' ? SYSTEMD_HALT_SIGNAL : SIGTERM;
}

export function checkContainerSpec({ name, machine, extras }: ContainerSpec, network: NetworkMode): void {
  if (machine && network === 'host') {
    throw new InputError(`${name} is a machine, which has a network of its own and cannot share the engine's.`, {
      fix: 'Use `network: bridge` or `network: none`, or set `machine: false`.',
    });
  }
  if (machine && (extras?.privileged || extras?.capabilities?.length)) {
    throw new InputError(`${name} is a machine, which takes no privileges over the engine's kernel.`, {
      fix: 'Leave out --allow-privileged or --machine.',
    });
  }
}

function tmpfsMounts(entries: string[]): Record<string, string> {
  return Object.fromEntries(entries.map((entry) => [entry.replace(/:.*/, ''), entry.replace(/^[^:]*:?/, '')]));
}

function limitsOf({ ulimits, sysctls, shmBytes, memoryBytes, memoryAndSwapBytes, cpus }: ContainerExtras): HostConfig {
  return {
    Ulimits: ulimits?.map(({ name, soft, hard }) => ({ Name: name, Soft: soft, Hard: hard })),
    Sysctls: sysctls,
    ShmSize: shmBytes,
    Memory: memoryBytes,
    MemorySwap: memoryAndSwapBytes,
    NanoCpus: cpus && Math.round(cpus * 1e9),
  };
}

function publishedPorts({ ports = [] }: ContainerExtras): Record<string, { HostIp: string; HostPort: string }[]> {
  const bindings: ReturnType<typeof publishedPorts> = {};
  for (const { port, published } of ports)
    if (published)
      bindings[port] = [...(bindings[port] ?? []), { HostIp: published.address, HostPort: published.port }];
  return bindings;
}

/** A machine's process 1, when that is not systemd, as the engine would have started it. */
async function firstProcessOf(docker: Docker, { image, extras }: ContainerSpec): Promise<MachineBoot['first']> {
  const { Entrypoint, Cmd, User } = (await inspectImage(docker, image))?.Config ?? {};
  const user = extras?.user ?? User;
  if (!extras?.command) return { command: IDLE, user };
  return { command: [Entrypoint ?? [], extras.command.length > 0 ? extras.command : (Cmd ?? [])].flat(), user };
}

/** What stands in for the image's entry point in a machine, or in a plain container that boots systemd. */
async function bootCommand(docker: Docker, spec: ContainerSpec, tmpfs: string[]): Promise<string[]> {
  const cgroupVersion = await cgroupVersionOf(docker);
  if (!spec.machine) return systemdCommand(cgroupVersion, spec.extras);
  const first = spec.init === 'systemd' ? undefined : await firstProcessOf(docker, spec);
  return supervisorCommand({
    cgroupVersion,
    first,
    tmpfs,
    sysctls: spec.extras?.sysctls,
    shmBytes: spec.extras?.shmBytes,
  });
}

export async function containerSettings(
  docker: Docker,
  spec: ContainerSpec,
  placement: Placement,
): Promise<ContainerCreateOptions> {
  const { extras = {}, machine } = spec;
  const { network, nameserver } = placement;
  const hostname = hostnameOf(spec);
  const systemd = spec.init === 'systemd';
  const Tmpfs = { ...tmpfsMounts(extras.tmpfs ?? []), ...(systemd && { '/run': 'exec,mode=755', '/run/lock': '' }) };
  const boot = systemd || machine ? await bootCommand(docker, spec, Object.keys(Tmpfs)) : undefined;
  const command = extras.command ? { Cmd: extras.command } : { Entrypoint: IDLE, Cmd: [] };
  const env = { ...(systemd && { container: docker.product.name.toLowerCase() }), ...extras.env };
  const ownCapabilities = machine ? SUPERVISOR_CAPABILITIES : systemd ? ['SYS_ADMIN'] : [];
  return {
    Image: spec.image,
    Hostname: hostname,
    ...(extras.user !== undefined && { User: extras.user }),
    ...(boot ? { Entrypoint: boot, Cmd: [], User: 'root', Tty: systemd } : command),
    Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
    ...(extras.ports && { ExposedPorts: Object.fromEntries(extras.ports.map(({ port }) => [port, {}])) }),
    Healthcheck: { Test: ['NONE'] },
    HostConfig: {
      ...(boot && MAY_MOUNT),
      NetworkMode: network,
      ExtraHosts: [
        // Without an address of its own the host could not resolve its name, and sudo would complain each time.
        ...(network === 'none' || network === 'host' ? [`${hostname}:127.0.1.1`] : []),
        ...Object.entries(extras.hostsEntries ?? {}).map(([name, address]) => `${name}:${address}`),
      ],
      ...(nameserver && { Dns: [nameserver], DnsSearch: ['.'] }),
      ...(extras.nameservers && { Dns: extras.nameservers }),
      ...limitsOf(extras),
      PortBindings: publishedPorts(extras),
      Tmpfs,
      CapAdd: [...ownCapabilities, ...(extras.capabilities ?? [])],
      Binds: extras.binds ?? [],
      Privileged: extras.privileged ?? false,
    },
  };
}
