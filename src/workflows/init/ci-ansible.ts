import { findAnsible } from '../../executor/ansible/install.js';
import { isRelease, NEWEST_VERSION, OLDEST_MINOR } from '../../executor/ansible/versions.js';
import { pythonRange } from '../../executor/ansible/virtual-environment.js';

/** ansible 9 has ansible-core 2.16, and so on. */
const COLLECTIONS_BEHIND_CORE = 7;
/** Later ones have wheels for less, and most versions of ansible-core run on it. */
const USUAL_PYTHON = 13;

/** The Ansible that a CI job installs, so that it does not take whichever its runner has. */
export interface CiAnsible {
  python: string;
  /** For pip: ansible-core, and the collections that go with it. */
  packages: string[];
}

export function ciAnsibleFor(version: string): CiAnsible {
  const [, minor = 0, patch] = version.split('.').map((part) => Number.parseInt(part, 10));
  const { oldest, newest } = pythonRange(minor);
  return {
    python: `3.${Math.max(oldest, Math.min(newest, USUAL_PYTHON))}`,
    packages: [
      `ansible-core==${version}${patch === undefined ? '.*' : ''}`,
      `ansible==${minor - COLLECTIONS_BEHIND_CORE}.*`,
    ],
  };
}

/** The last version that the scenarios name; or else the user's own, which they follow here; or else the newest. */
export async function chooseCiAnsible(named: string[]): Promise<CiAnsible> {
  const wanted = named.findLast((version) => version !== 'supported');
  const own = (await findAnsible())?.version;
  const isUsable = own !== undefined && Number(own.split('.')[1]) >= OLDEST_MINOR;
  return ciAnsibleFor(isUsable && isRelease(own, wanted ?? own) ? own : (wanted ?? NEWEST_VERSION));
}
