import { nearestFollowed } from '../executor/ansible/versions.js';
import type { ExecutorName } from '../model/events.js';
import { DEFAULT_FOLLOWS, FOLLOWED_VERSIONS, type Follows, followsFor } from '../model/follows.js';
import type { Job } from './plan.js';
import type { SharedResources } from './shared-resources.js';

/** The ansible-core that a job's verdict is about. */
export interface VersionChoice {
  /** The executor that runs the job, or that runs first under `--engine both`. */
  executor: ExecutorName;
  /** What the embedded executor behaves as. */
  follows: Follows;
  /** The version that it borrows from, always the one that it follows. Undefined stands for the user's own. */
  borrowsFrom: string | undefined;
  /** For a version that the embedded executor does not follow: what was done about that. */
  note?: string;
}

const RANGE = `${FOLLOWED_VERSIONS[0]} to ${FOLLOWED_VERSIONS.at(-1)}`;

/** The version that the job names, or else that of the Ansible on PATH, or else the default. */
export async function chooseVersion(
  { identity, executorIsChosen }: Job,
  resources: SharedResources,
): Promise<VersionChoice> {
  const executor = identity.engine === 'ansible' ? 'ansible' : 'embedded';
  const version = (await resources.ansibleAtHand(identity.ansible))?.version ?? identity.ansible;
  if (version === undefined) return { executor, follows: DEFAULT_FOLLOWS, borrowsFrom: undefined };
  const follows = followsFor(version);
  if (follows) return { executor, follows, borrowsFrom: identity.ansible };

  const nearest = nearestFollowed(version);
  const choice = { follows: followsFor(nearest), borrowsFrom: nearest };
  const which = `ansible-core ${version}${identity.ansible === undefined ? ', which is on PATH,' : ''}`;
  const outside = `${which} is outside the versions that the embedded executor follows (${RANGE})`;
  if (!executorIsChosen) return { ...choice, executor: 'ansible', note: `${outside}, so real Ansible ran.` };
  return executor === 'ansible'
    ? { ...choice, executor }
    : { ...choice, executor, note: `${outside}, so it followed the nearest, ${nearest}.` };
}
