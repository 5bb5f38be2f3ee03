import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { statOf, yamlFileIn } from '../local/paths.js';
import { collectionAround, foldersAbove } from '../roles/galaxy.js';
import { rolesReached } from '../roles/outline/index.js';
import type { Project } from '../roles/project.js';
import type { Scenario } from '../scenario/scenario.js';
import { CollectionResolver } from './collection-requirements.js';
import type { InstallOptions, ProjectOptions } from './install-requirement.js';
import { withLinks } from './links.js';
import { isPlaybook, readRequirements, readRoleDependencies } from './requirements.js';
import { RoleResolver } from './role-requirements.js';
import { readSettings } from './settings.js';
import { guessedName, namesOfWorkingTree } from './working-tree.js';

export type { ProjectOptions };

const unique = (paths: (string | undefined)[]): string[] => [...new Set(paths)].filter((path) => path !== undefined);

/** The folders that may be the top of the user's project, the nearest first. */
function homesOf({ role, playbook, dir, cwd = dir }: Scenario): string[] {
  const above = (folder: string | undefined): string[] => (folder === undefined ? [] : foldersAbove(folder));
  const holder = [...above(cwd), ...above(dir)].find((each) => /^(scenarios|molecule)$/.test(basename(each)));
  const repository = role !== undefined && basename(dirname(role)) === 'roles' ? dirname(dirname(role)) : undefined;
  const configured = [...above(role), ...above(dir)].find((each) => statOf(join(each, 'ansible.cfg')));
  return unique([cwd, role, playbook && dirname(playbook), holder && dirname(holder), repository, configured]);
}

function requirementFiles({ requirements, dir }: Scenario, homes: string[]): string[] {
  const usual = unique([dir, ...homes]).flatMap((home) =>
    ['requirements', 'collections', 'roles/requirements', 'collections/requirements'].map((stem) =>
      yamlFileIn(home, stem),
    ),
  );
  return unique([...requirements, ...usual.filter((file) => file === undefined || !isPlaybook(file))]);
}

/** Where the scenario's roles and collections are, after installing those that are missing. */
export async function resolveProject(scenario: Scenario, options: ProjectOptions): Promise<Project> {
  const { role, playbook, dir, installDependencies } = scenario;
  if (scenario.installCommand) await (await import('./install-command.js')).runInstallCommand(scenario, options);
  const collection = collectionAround(role ?? dir);
  const homes = unique([...homesOf(scenario), collection?.dir]);
  const { project, userConfigFile } = await readSettings(scenario, homes);
  const inHomes = (name: string): string[] => homes.map((home) => join(home, name)).filter(statOf);
  project.rolesPath = unique([...inHomes('roles'), ...project.rolesPath, role && dirname(role)]);
  project.collectionsPath = unique([...inHomes('collections'), ...project.collectionsPath]);
  // Engines follow a link to the role, and reports name it as the scenario does.
  if (role !== undefined && realpathSync(role) !== role) project.links = [[realpathSync(role), role]];

  const installOptions: InstallOptions = {
    ...options,
    env: { ...process.env, ...scenario.env, ...scenario.installEnv, ANSIBLE_CONFIG: userConfigFile },
    lenient: installDependencies === 'try',
  };
  const listed = installDependencies ? requirementFiles(scenario, homes).map((file) => readRequirements(file)) : [];
  const listedRoles = listed.flatMap(({ roles }) => roles);
  const roles = new RoleResolver(project.rolesPath, installOptions);
  const collections = new CollectionResolver(project.collectionsPath, installOptions);
  if (role !== undefined) for (const name of namesOfWorkingTree(role, listedRoles)) roles.found.set(name, role);
  if (installDependencies) {
    const playbooks = unique([playbook]);
    await roles.resolve(role === undefined ? rolesReached({ ...project, roles: [], playbooks }) : [role], listedRoles);
    await collections.resolve(collection, [...listed.flatMap((each) => each.collections), ...roles.collections]);
  } else if (collection) collections.found.set(collection.name, collection);
  const folders = new Map(Array.from(collections.found, ([name, found]) => [name, found.dir]));
  const linked = await withLinks(project, roles.found, folders);
  const guess =
    role &&
    playbook &&
    guessedName(
      role,
      playbook,
      linked,
      [...listedRoles, ...readRoleDependencies(role)].map(({ name }) => name),
    );
  if (!guess) return linked;
  options.warn({ message: guess.message, location: guess.location });
  return withLinks(project, roles.found.set(guess.name, role), folders);
}
