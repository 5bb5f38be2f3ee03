import { EnvironmentError } from '../../../model/errors.js';
import { queryAndBody } from '../engine/client.js';
import { type Docker, EngineRefusal, isNotFound } from '../engine/docker.js';
import { isOfLiveJob, LABELS } from '../labels.js';
import { noPython } from './agent-exec.js';
import { takingTurns } from './contention.js';
import { listContainers } from './leftovers.js';
import { endpointsOf } from './network.js';
import { removeContainer } from './removal.js';
import { type ContainerSpec, containerSettings, type Placement } from './settings.js';
import { copyFilesInto, mountsOf } from './volumes.js';

/** Podman's own limits are more than a nested machine may grant, and its API ignores those in containers.conf. */
const MODEST_LIMITS = [
  { Name: 'nofile', Soft: 1024, Hard: 4096 },
  { Name: 'nproc', Soft: 4096, Hard: 4096 },
];
const NEEDS_MODEST_LIMITS = 'needs modest limits';

export interface StartOptions {
  placement: Placement;
  labels: Record<string, string>;
  signal: AbortSignal | undefined;
}

/** When it rejects, the container may exist. */
export async function startContainer(
  docker: Docker,
  name: string,
  spec: ContainerSpec,
  options: StartOptions,
): Promise<void> {
  const { placement, labels, signal } = options;
  const modest = docker.memory.has(NEEDS_MODEST_LIMITS);
  const body = { ...(await containerSettings(docker, spec, placement)), Labels: labels };
  const own = body.HostConfig?.Ulimits ?? [];
  const Ulimits = [
    ...(modest ? MODEST_LIMITS : []).filter(({ Name }) => !own.some((each) => each.Name === Name)),
    ...own,
  ];
  const [first, ...further] = endpointsOf(spec, placement);
  body.HostConfig = {
    ...body.HostConfig,
    Mounts: mountsOf(spec, labels),
    ...(Ulimits.length > 0 && { Ulimits }),
    ...(first && { NetworkMode: first[0] }),
  };
  if (first) body.NetworkingConfig = { EndpointsConfig: Object.fromEntries([first]) };
  const holdsPorts = async (): Promise<boolean> =>
    (await listContainers(docker)).some(
      (other) => other.publishes && isOfLiveJob(other.labels) && other.run !== labels[LABELS.run],
    );
  try {
    // Creating is never aborted: the engine would finish it anyway, after the removal had found nothing.
    await docker.call((client) => client.createContainer(queryAndBody({ name }, body)));
    for (const [network, EndpointConfig] of further)
      await docker.call((client) => client.getNetwork(network).connect({ Container: name, EndpointConfig }));
    await copyFilesInto(docker, name, spec);
    const start = (): Promise<unknown> => docker.call((client) => client.getContainer(name).start(), { signal });
    await takingTurns(start, /port is already allocated|address already in use/i, holdsPorts, signal);
  } catch (error) {
    if (!(error instanceof EngineRefusal)) throw error;
    if (!modest && /setting rlimit|setrlimit/.test(error.reason)) {
      docker.memory.set(NEEDS_MODEST_LIMITS, true);
      await removeContainer(docker, name);
      return startContainer(docker, name, spec, options);
    }
    if (/\/bin\/sh.*(no such file|not found)/i.test(error.reason)) throw noPython(spec);
    const fix = isNotFound(error) ? `Pull or build ${spec.image} first.` : undefined;
    throw new EnvironmentError(`The container of ${spec.name} did not start: ${error.reason}`, { fix });
  }
}
