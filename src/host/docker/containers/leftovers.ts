import type { Docker } from '../engine/docker.js';
import { LABELS, labelFilters, ownerState } from '../labels.js';
import { removeContainer, removeNetwork, removeVolume } from './removal.js';

/** Of an owner on another machine we know nothing. Its containers stop when it dies, so we wait for that and a while. */
const FOREIGN_GRACE_MS = 60 * 60 * 1000;

/** `live`: its run may still be going. `kept`: left by `--keep`. `abandoned`: its run was killed. */
type Standing = 'live' | 'kept' | 'abandoned';

export interface OurContainer {
  name: string;
  /** The inventory name. */
  host: string;
  /** The same for the containers of one job. */
  run: string;
  image: string;
  labels: Record<string, string>;
  created: Date;
  running: boolean;
  /** It has a port on the engine's host. */
  publishes: boolean;
  standing: Standing;
}

export interface Removed {
  containers: string[];
  networks: string[];
}

function standingOf(labels: Record<string, string>, created: Date, inUse: boolean): Standing {
  if (labels[LABELS.kept] === 'true') return 'kept';
  const owner = ownerState(labels[LABELS.owner] ?? '');
  const idleForLong = !inUse && Date.now() - created.getTime() > FOREIGN_GRACE_MS;
  return owner === 'gone' || (owner === 'elsewhere' && idleForLong) ? 'abandoned' : 'live';
}

/** Rolecall's containers, newest first; with `labels`, only those that have them too. */
export async function listContainers(docker: Docker, labels: Record<string, string> = {}): Promise<OurContainer[]> {
  const query = { all: true, filters: labelFilters({ [LABELS.run]: undefined, ...labels }) };
  const containers = await docker.call((client) => client.listContainers(query));
  return containers
    .filter(({ Labels, Names }) => Labels[LABELS.run] && Names?.length)
    .toSorted((a, b) => b.Created - a.Created)
    .map(({ Names, Labels, Image, Created, State, Ports }) => {
      const created = new Date(Created * 1000);
      const running = State === 'running' || State === 'paused';
      return {
        name: String(Names[0]).replace(/^\//, ''),
        host: Labels[LABELS.host] ?? '',
        run: Labels[LABELS.run] ?? '',
        image: Image,
        labels: Labels,
        created,
        running,
        publishes: (Ports ?? []).some(({ PublicPort }) => PublicPort),
        standing: standingOf(Labels, created, running),
      };
    });
}

export async function listKeptContainers(docker: Docker, labels: Record<string, string> = {}): Promise<OurContainer[]> {
  return listContainers(docker, { ...labels, [LABELS.kept]: 'true' });
}

export interface SweepOptions {
  /** Remove what `--keep` left too, once its run has ended. */
  kept?: boolean;
  /** With `kept`, also while its run is going. */
  force?: boolean;
  /** Only what has these labels. */
  labels?: Record<string, string>;
}

/** Removes what killed runs left behind. A live run's containers are never touched. */
export async function removeLeftovers(
  docker: Docker,
  { kept = false, force = false, labels = {} }: SweepOptions = {},
): Promise<Removed> {
  const goes = (standing: Standing, owner = ''): boolean =>
    standing === 'abandoned' || (kept && standing === 'kept' && (force || ownerState(owner) !== 'alive'));
  const filters = labelFilters({ [LABELS.run]: undefined, ...labels });
  const [containers, networks, { Volumes }] = await Promise.all([
    listContainers(docker, labels),
    docker.call((client) => client.listNetworks({ filters })),
    docker.call((client) => client.listVolumes({ filters })),
  ]);
  const doomed = containers.filter((container) => goes(container.standing, container.labels[LABELS.owner]));
  await Promise.all(doomed.map(({ name }) => removeContainer(docker, name)));

  const runsInUse = new Set(containers.filter((container) => !doomed.includes(container)).map(({ run }) => run));
  const isUnused = (own: Record<string, string>, created: string): boolean =>
    !runsInUse.has(own[LABELS.run] ?? '') && goes(standingOf(own, new Date(created), false), own[LABELS.owner]);
  const unused = networks.filter(({ Labels = {}, Created }) => isUnused(Labels, Created));
  const volumes = (Volumes ?? []).filter((volume) => isUnused(volume.Labels, String(Reflect.get(volume, 'CreatedAt'))));
  await Promise.all(volumes.map(({ Name }) => removeVolume(docker, Name)));
  await Promise.all(unused.map(({ Name }) => removeNetwork(docker, Name)));
  return { containers: doomed.map(({ name }) => name), networks: unused.map(({ Name }) => Name) };
}
