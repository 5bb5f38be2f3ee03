import type { ContainerInspectInfo } from 'dockerode';
import { InputError } from '../../errors.js';
import type { Docker } from '../docker/docker.js';
import { hasDefaultBridge } from '../docker/facts.js';
import type { NetworkMode } from '../spec.js';
import type { Placement } from './settings.js';

/** Nothing listens here, so a lookup fails at once, as it does with no network; but on loopback it can be seen. */
export const DEAD_NAMESERVER = '127.0.0.99';

/** Where an environment's machines go. When the answer is a network of our own, it is named `ownName` and is yet to be made. */
export async function choosePlacement(
  docker: Docker,
  mode: NetworkMode,
  machines: number,
  ownName: string,
): Promise<Placement> {
  if (mode === 'host' && machines > 1) {
    throw new InputError(
      "Several hosts cannot share the engine's own network: they would have one address and one set of ports.",
      {
        fix: 'Use `network: bridge` or `network: none`.',
      },
    );
  }
  // Podman takes no nameserver for a container without a network.
  const nameserver = mode === 'none' && docker.product.name === 'Docker' ? DEAD_NAMESERVER : undefined;
  const own = machines > 1 || (mode === 'bridge' && !(await hasDefaultBridge(docker)));
  return { network: own ? ownName : mode, own, nameserver };
}

export async function createNetwork(
  docker: Docker,
  name: string,
  mode: NetworkMode,
  labels: Record<string, string>,
): Promise<void> {
  const body = { Name: name, Driver: 'bridge', Internal: mode === 'none', Labels: labels, CheckDuplicate: true };
  await docker.request('POST', '/networks/create', { body });
}

export async function addressesOf(docker: Docker, container: string): Promise<string[]> {
  const { NetworkSettings } = await docker.request<ContainerInspectInfo>('GET', `/containers/${container}/json`);
  return Object.values(NetworkSettings.Networks ?? {})
    .map(({ IPAddress }) => IPAddress)
    .filter(Boolean);
}
