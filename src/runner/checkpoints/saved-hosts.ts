import { setTimeout as sleep } from 'node:timers/promises';
import type { ContainerSpec } from '../../host/docker/containers/environment.js';
import { inspectImage } from '../../host/docker/images/index.js';
import { newRunId } from '../../host/docker/labels.js';
import {
  finishArrangedBoot,
  firstDifference,
  type LiveState,
  readLiveState,
  whileArrangedForBoot,
  withNewAddresses,
} from '../../host/state/live/index.js';
import type { JobHosts } from '../job-hosts.js';
import { CHECKPOINT_LABEL, type Checkpoint } from './store.js';

/** A service may need a moment after the boot to listen. */
const SETTLING_MS = 3000;

/** In the order of the job's hosts. */
export function liveStatesOf({ hosts }: JobHosts, specs: ContainerSpec[]): Promise<LiveState[]> {
  return Promise.all(
    hosts.map(({ host }, at) => {
      const { privileged, capabilities = [] } = specs[at]?.extras ?? {};
      return readLiveState(host, host.kind === 'machine' || privileged === true || capabilities.length > 0);
    }),
  );
}

/** Saves each host's disk as an image. `bytes` is what they add to the images of `specs`. */
export async function saveDisks(
  { environment, setting }: JobHosts,
  specs: ContainerSpec[],
  name: string,
): Promise<Pick<Checkpoint, 'images' | 'bytes'>> {
  const docker = await setting.resources.docker();
  const sizeOf = async (image = ''): Promise<number> => (await inspectImage(docker, image))?.Size ?? 0;
  const saved = await Promise.all(
    environment.containers.map(async ({ name: hostName, host, commit }, at) => {
      const image = `localhost/rolecall/checkpoint:${newRunId()}`;
      await whileArrangedForBoot(host, () => commit(image, { [CHECKPOINT_LABEL]: name }));
      return { hostName, image, bytes: (await sizeOf(image)) - (await sizeOf(specs[at]?.image)) };
    }),
  );
  return {
    images: Object.fromEntries(saved.map(({ hostName, image }) => [hostName, image])),
    bytes: saved.reduce((sum, { bytes }) => sum + bytes, 0),
  };
}

export interface Restored {
  states: LiveState[];
  /** Puts the hosts' new addresses in a text. */
  rewrite(text: string): string;
  /** How they differ from the saved ones, in words. */
  difference: string | undefined;
}

/** Compares hosts that have just started from a checkpoint with those that it was taken of. */
export async function compareRestored(
  jobHosts: JobHosts,
  specs: ContainerSpec[],
  saved: LiveState[],
): Promise<Restored> {
  const { hosts, setting } = jobHosts;
  await Promise.all(hosts.map(({ host }) => finishArrangedBoot(host)));
  const addressesIn = (states: LiveState[]): string[] => states.flatMap(({ addresses }) => addresses);
  for (const deadline = Date.now() + SETTLING_MS; ; await sleep(100, undefined, { signal: setting.signal })) {
    const states = await liveStatesOf(jobHosts, specs);
    const rewrite = withNewAddresses(addressesIn(saved), addressesIn(states));
    const [difference] = states.flatMap(({ lines, addresses }, at) => {
      const how =
        addresses.length === saved[at]?.addresses.length
          ? firstDifference(saved[at].lines.map(rewrite), lines)
          : 'had other addresses';
      return how ? [`${hosts[at]?.name} ${how}`] : [];
    });
    const maySettle = states.some(({ units }) => Object.keys(units).length > 0) && Date.now() < deadline;
    if (difference === undefined || !maySettle) return { states, rewrite, difference };
  }
}
