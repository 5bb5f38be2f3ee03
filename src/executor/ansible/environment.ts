import { delimiter } from 'node:path';
import { packageFile } from '../../local/package-files.js';
import type { Project } from '../../roles/project.js';

/** What is added to this process's environment so that Ansible finds what the project says. */
export function projectEnvironment(project: Project): Record<string, string> {
  const paths = {
    ANSIBLE_ROLES_PATH: project.rolesPath,
    ANSIBLE_COLLECTIONS_PATH: project.collectionsPath,
    ANSIBLE_LIBRARY: project.libraryPath,
    ANSIBLE_FILTER_PLUGINS: project.filterPluginsPath,
  };
  const locale = project.env.LC_ALL ?? process.env.LC_ALL;
  return {
    ...project.env,
    // Ansible refuses to start under a locale that is not UTF-8.
    ...(locale && !/utf-?8/i.test(locale) && { LC_ALL: 'C.UTF-8' }),
    ...Object.fromEntries(
      Object.entries(paths)
        .filter(([, folders]) => folders.length > 0)
        .map(([name, folders]) => [name, folders.join(delimiter)]),
    ),
    ANSIBLE_CONFIG: project.configFile ?? packageFile('src/executor/ansible/python/empty.cfg'),
    ANSIBLE_NOCOLOR: 'true',
    ANSIBLE_FORCE_COLOR: 'false',
  };
}
