import { EnvironmentError } from '../../../model/errors.js';
import type { Docker } from '../engine/docker.js';
import { followEngine, type Work } from './engine-progress.js';
import { loginFor } from './login.js';
import { parseReference } from './reference.js';

function pullError(reference: string, registry: string | undefined, reason: string): EnvironmentError {
  const explain = (sentence: string, fix: string): EnvironmentError =>
    new EnvironmentError(`The image ${reference} ${sentence}: ${reason}`, { fix });
  const login = `docker login${registry ? ` ${registry}` : ''}`;
  if (/no matching manifest|no image found in/i.test(reason)) {
    return explain("is not made for this engine's platform", 'Use another image or version.');
  }
  if (/toomanyrequests|rate limit/i.test(reason)) {
    return explain('cannot be pulled for now', `Run \`${login}\`, or set ROLECALL_REGISTRY_MIRROR.`);
  }
  if (/denied|unauthorized|authentication required|no basic auth/i.test(reason)) {
    return explain('does not exist, or is private', `Check its name, or run \`${login}\`.`);
  }
  if (/not found|manifest unknown|name unknown/i.test(reason))
    return explain('does not exist', 'Check its name and version.');
  return explain(
    'is not on the engine, and cannot be pulled',
    "Check the engine's network, set ROLECALL_REGISTRY_MIRROR to a registry that it reaches, or pass --image with a local image.",
  );
}

export async function pullImage(docker: Docker, reference: string, { progress, signal }: Work): Promise<void> {
  const { registry, name, version } = parseReference(reference);
  progress(`Pulling ${reference}`);
  // A credential helper may prompt, so it is asked once.
  const key = `login ${registry}`;
  if (!docker.memory.has(key)) docker.memory.set(key, loginFor(registry));
  const authconfig = await docker.memory.get(key);
  const layers = new Map<string, { current: number; total: number }>();
  let shownTenths = 0;
  const failure = await followEngine(
    docker,
    signal,
    (client) => client.createImage({ fromImage: name, tag: version, authconfig }),
    ({ id, status, progressDetail: { current, total } = {} }) => {
      if (status !== 'Downloading' || !id || !current || !total) return;
      layers.set(id, { current, total });
      const sum = (key: 'current' | 'total'): number =>
        [...layers.values()].reduce((bytes, layer) => bytes + layer[key], 0);
      const tenths = Math.floor((10 * sum('current')) / sum('total'));
      if (tenths !== shownTenths)
        progress(`Pulling ${reference}: ${tenths * 10}% of ${Math.ceil(sum('total') / 1e6)} MB`);
      shownTenths = tenths;
    },
  );
  if (failure !== undefined) throw pullError(reference, registry, failure);
}
