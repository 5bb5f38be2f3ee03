import type { Behaviour, Follows } from '../../../src/model/follows.js';

/** Notes what a run asks about its version. A version that gives the same answers gives the same run. */
export function watchFollows(follows: Follows): { follows: Follows; wouldDifferUnder(other: Follows): boolean } {
  const behaviours = new Set<Behaviour>();
  let wasNamed = false;
  return {
    follows: {
      // Every run reads this for its report. One that shows it in a result has another record in each version.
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
