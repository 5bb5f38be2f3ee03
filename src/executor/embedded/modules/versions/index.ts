import type { ModuleDefinition } from '../define.js';
import { withAdditions } from './additions.js';
import { refuseOlderWays } from './hand-overs.js';

/** A native module is written for the oldest version. This makes it follow the later ones. */
export function followingVersions(name: string, module: ModuleDefinition): ModuleDefinition {
  return {
    ...module,
    async run(call) {
      await refuseOlderWays(name, call);
      return withAdditions(name, await module.run(call), call);
    },
  };
}
