import type { Behaviour, Follows } from '../../../src/model/follows.js';

/** Notes what a run asks about its version. A version that gives the same answers gives the same run. */
export function watchFollows(follows: Follows): { follows: Follows; wouldDifferUnder(other: Follows): boolean } {
  const behaviours = new Set<Behaviour>();
  let wasNamed = false;
  return {
    follows: {
      // Only reports and deprecations go by this, and a record holds neither.
      version: follows.version,
      get release() {
        wasNamed = true;
        return follows.release;
      },
      has(behaviour) {
        behaviours.add(behaviour);
        return follows.has(behaviour);
      },
    },
    wouldDifferUnder: (other) => wasNamed || [...behaviours].some((name) => other.has(name) !== follows.has(name)),
  };
}
