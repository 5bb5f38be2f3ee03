import { InputError } from '../../../model/errors.js';
import type { NetworkMode } from '../../../model/target.js';
import type { Docker } from '../engine/docker.js';
import { hasDefaultBridge } from '../engine/facts.js';
import type { Placement } from './settings.js';

/** Nothing listens here, so a lookup fails at once, as it does with no network; but on loopback it can be seen. */
const DEAD_NAMESERVER = '127.0.0.99';

/** Where an environment's containers go. When the answer is a network of our own, it is named `ownName` and is yet to be made. */
export async function choosePlacement(
  docker: Docker,
  mode: NetworkMode,
  containers: number,
  ownName: string,
): Promise<Placement> {
  if (mode === 'host' && containers > 1) {
    throw new InputError(
      "Several hosts cannot share the engine's own network: they would have one address and one set of ports.",
      {
        fix: 'Use `network: bridge` or `network: none`.',
      },
    );
  }
  // Podman takes no nameserver for a container without a network.
  const nameserver = mode === 'none' && docker.product.name === 'Docker' ? DEAD_NAMESERVER : undefined;
  const own = containers > 1 || (mode === 'bridge' && !(await hasDefaultBridge(docker)));
  return { network: own ? ownName : mode, own, nameserver };
}

export async function createNetwork(
  docker: Docker,
  name: string,
  mode: NetworkMode,
  labels: Record<string, string>,
): Promise<void> {
  const body = { Name: name, Driver: 'bridge', Internal: mode === 'none', Labels: labels, CheckDuplicate: true };
  await docker.call((client) => client.createNetwork(body));
}

export async function addressesOf(docker: Docker, container: string): Promise<string[]> {
  const { NetworkSettings } = await docker.call((client) => client.getContainer(container).inspect());
  return Object.values(NetworkSettings.Networks ?? {})
    .map(({ IPAddress }) => IPAddress)
    .filter(Boolean);
}
