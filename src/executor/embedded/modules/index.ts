import { controlActions } from './control/index.js';
import type { ModuleDefinition } from './define.js';

export { controlActions };

let loading: Promise<ReadonlyMap<string, ModuleDefinition>> | undefined;

/** The modules that run on a target, by short name. Loaded on first use: checking a playbook needs none of them. */
export function nativeModules(): Promise<ReadonlyMap<string, ModuleDefinition>> {
  loading ??= Promise.all([
    import('./files/index.js'),
    import('./system/index.js'),
    import('./versions/index.js'),
  ]).then(
    ([{ fileModules }, { systemModules }, { followingVersions }]) =>
      new Map(
        Object.entries({ ...fileModules, ...systemModules }).map(([name, module]) => [
          name,
          followingVersions(name, module),
        ]),
      ),
  );
  return loading;
}
