import { dirname } from 'node:path';
import type { AnsibleInstall, Project } from '../engine/engine.js';
import type { Warning } from '../engine/events.js';
import type { Scenario } from '../scenario/scenario.js';

export interface ProjectOptions {
  /** For ansible-galaxy. */
  ansible(): Promise<AnsibleInstall | undefined>;
  progress(message: string): void;
  warn(warning: Warning): void;
  signal: AbortSignal;
}

/** Where the scenario's roles and collections are. */
export async function resolveProject(scenario: Scenario, _options: ProjectOptions): Promise<Project> {
  const { role, dir, env, vaultPasswordFile } = scenario;
  return {
    rolesPath: role === undefined ? [] : [dirname(role)],
    collectionsPath: [],
    libraryPath: [],
    filterPluginsPath: [],
    cwd: dir,
    env,
    ...(vaultPasswordFile !== undefined && { vaultPasswordFile }),
  };
}
