import type { ContainerCreateOptions } from 'dockerode';
import { InputError } from '../../../model/errors.js';
import type { ContainerExtras, Init } from '../../../model/target.js';
import type { Docker } from '../engine/docker.js';
import { SYSTEMD_HALT_SIGNAL, systemdSettings } from './systemd.js';

export interface ContainerSpec {
  name: string;
  /** As `ensureImage` returned it. */
  image: string;
  init: Init;
  /** Accounts to make, with passwordless sudo, unless the image has them. */
  accounts?: string[] | undefined;
  extras?: ContainerExtras | undefined;
}

export interface Placement {
  /** `none`, `host`, `bridge`, or a network of our own. */
  network: string;
  /** Whether it is a network of our own, on which containers find each other by name. */
  own: boolean;
  /** Where name lookups go, when they must not leave the container. */
  nameserver?: string | undefined;
}

const SIGTERM = 15;
/** A shell that waits also reaps the orphans that it inherits, so no image needs an init of its own. */
const IDLE = ['/bin/sh', '-c', 'trap "exit 0" TERM INT; while :; do sleep 86400 & wait $!; done'];

export function hostnameOf({ name, extras }: ContainerSpec): string {
  return extras?.hostname ?? name.replace(/[^\w.-]+/g, '-').slice(0, 63);
}

/** The signal that makes process 1 stop the container. */
export function stopSignalOf({ init }: ContainerSpec): number {
  return init === 'systemd' ? SYSTEMD_HALT_SIGNAL : SIGTERM;
}

export function checkContainerSpec({ name, init, extras }: ContainerSpec): void {
  const bootsSystemd = init === 'systemd' || /(^|[/\s])(init|systemd)(\s|$)/.test(extras?.command?.join(' ') ?? '');
  if (extras?.privileged && bootsSystemd) {
    throw new InputError(
      `${name} asks for systemd in a privileged container, which can take over the engine's machine.`,
      {
        fix: 'Leave out `privileged`: `init: systemd` works without it.',
      },
    );
  }
}

function tmpfsMounts(entries: string[]): Record<string, string> {
  return Object.fromEntries(entries.map((entry) => [entry.replace(/:.*/, ''), entry.replace(/^[^:]*:?/, '')]));
}

export function containerSettings(docker: Docker, spec: ContainerSpec, placement: Placement): ContainerCreateOptions {
  const { extras = {} } = spec;
  const { network, own, nameserver } = placement;
  const hostname = hostnameOf(spec);
  const systemd = spec.init === 'systemd' ? systemdSettings(docker, extras.capabilities ?? []) : undefined;
  const command = extras.command ? { Cmd: extras.command } : { Entrypoint: IDLE, Cmd: [] };
  return {
    Image: spec.image,
    Hostname: hostname,
    ...(systemd ? { Entrypoint: systemd.command, Cmd: [], User: 'root', Tty: true } : command),
    Env: Object.entries({ ...systemd?.env, ...extras.env }).map(([name, value]) => `${name}=${value}`),
    Healthcheck: { Test: ['NONE'] },
    HostConfig: {
      ...systemd?.hostConfig,
      NetworkMode: network,
      // Without an address of its own the machine could not resolve its name, and sudo would complain each time.
      ExtraHosts: network === 'none' || network === 'host' ? [`${hostname}:127.0.1.1`] : [],
      ...(nameserver && { Dns: [nameserver], DnsSearch: ['.'] }),
      Tmpfs: { ...tmpfsMounts(extras.tmpfs ?? []), ...systemd?.hostConfig.Tmpfs },
      CapAdd: [...(systemd?.hostConfig.CapAdd ?? []), ...(extras.capabilities ?? [])],
      Binds: extras.binds ?? [],
      Privileged: extras.privileged ?? false,
    },
    ...(own && {
      NetworkingConfig: { EndpointsConfig: { [network]: { Aliases: [...new Set([hostname, spec.name])] } } },
    }),
  };
}
