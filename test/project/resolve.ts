import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { type ProjectOptions, resolveProject } from '../../src/project/index.js';
import type { Project } from '../../src/roles/project.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { type Files, folderWith } from '../support/scenario.js';

export const TASKS = '- debug: { msg: hello }\n';

/** Each test gets a cache and an Ansible home of its own, and a Galaxy on loopback at which nothing listens. */
export function isolate(): void {
  beforeEach(() => {
    const home = folderWith({});
    vi.stubEnv('ROLECALL_CACHE_DIR', join(home, 'cache'));
    vi.stubEnv('ANSIBLE_HOME', join(home, 'ansible'));
    vi.stubEnv('ANSIBLE_GALAXY_SERVER', 'http://127.0.0.1:9');
    for (const name of ['ANSIBLE_ROLES_PATH', 'ANSIBLE_COLLECTIONS_PATH', 'ANSIBLE_CONFIG', 'ROLECALL_OFFLINE'])
      vi.stubEnv(name, undefined);
  });
  afterEach(() => void vi.unstubAllEnvs());
}

export function roleWith(files: Files): string {
  return folderWith({ 'tasks/main.yml': TASKS, ...files });
}

/** With no Ansible, unless the options give one. */
export async function resolveIn(cwd: string, options: Partial<ProjectOptions> = {}) {
  const [scenario] = await loadScenarios([], { cwd });
  const warnings: string[] = [];
  const installed: string[] = [];
  const project = await resolveProject(scenario, {
    ansible: async () => undefined,
    progress: (message) => installed.push(message.replace('Installing ', '')),
    warn: ({ message }) => warnings.push(message),
    signal: new AbortController().signal,
    ...options,
  });
  return { project, warnings, installed };
}

function first(paths: string[]): string | undefined {
  const found = paths.find((path) => existsSync(path));
  return found && realpathSync(found);
}

export const roleOf = ({ rolesPath }: Project, name: string) => first(rolesPath.map((root) => join(root, name)));

export const collectionOf = ({ collectionsPath }: Project, name: string) =>
  first(collectionsPath.map((root) => join(root, 'ansible_collections', ...name.split('.'))));

export const fileOf = (project: Project, role: string, file: string) =>
  readFileSync(join(roleOf(project, role), file), 'utf8');

export const beside = (role: string, name: string) => join(dirname(role), name);
