import type { EndpointSettings } from 'dockerode';
import { InputError } from '../../../model/errors.js';
import type { NamedNetwork, NetworkLink, NetworkMode } from '../../../model/target.js';
import type { Docker } from '../engine/docker.js';
import { hasDefaultBridge } from '../engine/facts.js';
import { isOfLiveJob, LABELS, labelFilters } from '../labels.js';
import { takingTurns } from './contention.js';
import { type ContainerSpec, hostnameOf, type Placement } from './settings.js';

/** Nothing listens here, so a lookup fails at once, as it does with no network; but on loopback it can be seen. */
const DEAD_NAMESERVER = '127.0.0.99';

/** Where an environment's containers go. When the answer is a network of our own, it is named `ownName` and is yet to be made. */
export async function choosePlacement(
  docker: Docker,
  mode: NetworkMode,
  containers: Pick<ContainerSpec, 'name' | 'extras'>[],
  ownName: string,
): Promise<Placement> {
  const needsOwn = containers.length > 1 || containers.some(({ extras }) => extras?.links);
  if (mode === 'host' && needsOwn) {
    throw new InputError(
      containers.length > 1
        ? "Several hosts cannot share the engine's own network: they would have one address and one set of ports."
        : "A platform with `networks` cannot have the engine's own network.",
      { fix: 'Use `network: bridge` or `network: none`.' },
    );
  }
  // Podman takes no nameserver for a container without a network.
  const nameserver = mode === 'none' && docker.product.name === 'Docker' ? DEAD_NAMESERVER : undefined;
  const own = needsOwn || (mode === 'bridge' && !(await hasDefaultBridge(docker)));
  return { network: own ? ownName : mode, own, nameserver };
}

export function placementOf({ extras }: ContainerSpec, shared: Placement): Placement {
  return extras?.links?.length === 0 ? { ...shared, network: 'none', own: false } : shared;
}

const nameOnEngine = ({ network: own }: Placement, named?: NamedNetwork): string =>
  named ? `${own}-${named.name}` : own;

/** The networks that these containers need, by their names on the engine. The job's own has no settings. */
export function networksOf(containers: ContainerSpec[], placement: Placement): Map<string, NamedNetwork | undefined> {
  const links = placement.own
    ? containers.flatMap(({ extras }): NetworkLink[] => extras?.links ?? [{ aliases: [] }])
    : [];
  // Sorted, so that two jobs never each hold a subnet that the other waits for.
  const entries = links.map(({ network }) => [nameOnEngine(placement, network), network] as const);
  return new Map(entries.sort(([a], [b]) => a.localeCompare(b)));
}

/** A container's place on each of its networks. The first is the one that it is created on. */
export function endpointsOf(spec: ContainerSpec, placement: Placement): [string, EndpointSettings][] {
  if (!placement.own) return [];
  return (spec.extras?.links ?? [{ aliases: [] }]).map(({ network, aliases, ipv4, ipv6 }) => [
    nameOnEngine(placement, network),
    {
      Aliases: [...new Set([hostnameOf(spec), spec.name, ...aliases])],
      ...((ipv4 ?? ipv6) && { IPAMConfig: { IPv4Address: ipv4, IPv6Address: ipv6 } }),
    },
  ]);
}

export async function createNetwork(
  docker: Docker,
  name: string,
  settings: NamedNetwork | undefined,
  { mode, labels, signal }: { mode: NetworkMode; labels: Record<string, string>; signal: AbortSignal | undefined },
): Promise<void> {
  const Config = (settings?.pools ?? []).map(({ subnet, gateway, range, reserved }) => ({
    Subnet: subnet,
    ...(gateway && { Gateway: gateway }),
    ...(range && { IPRange: range }),
    AuxiliaryAddresses: reserved,
  }));
  const body = {
    Name: name,
    Driver: 'bridge',
    Internal: mode === 'none' || settings?.internal === true,
    ...(settings && { EnableIPv6: settings.ipv6, IPAM: { Driver: 'default', Config } }),
    Labels: labels,
    CheckDuplicate: true,
  };
  const isHeld = async (): Promise<boolean> => {
    const ours = await docker.call((client) =>
      client.listNetworks({ filters: labelFilters({ [LABELS.run]: undefined }) }),
    );
    return ours.some(
      ({ Labels = {}, IPAM }) =>
        isOfLiveJob(Labels) &&
        Labels[LABELS.run] !== labels[LABELS.run] &&
        IPAM?.Config?.some((held) => Config.some(({ Subnet }) => Subnet === held.Subnet)),
    );
  };
  await takingTurns(
    () => docker.call((client) => client.createNetwork(body)),
    /overlaps|already used/i,
    isHeld,
    signal,
  );
}

export async function addressesOf(docker: Docker, container: string): Promise<string[]> {
  const { NetworkSettings } = await docker.call((client) => client.getContainer(container).inspect());
  return Object.values(NetworkSettings.Networks ?? {})
    .map(({ IPAddress }) => IPAddress)
    .filter(Boolean);
}
