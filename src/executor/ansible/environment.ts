import { delimiter } from 'node:path';
import { utf8Locale } from '../../local/locale.js';
import { packageFile } from '../../local/package-files.js';
import type { Project } from '../../roles/project.js';

/**
 * What is added to this process's environment to start Ansible. Once it has read its settings, environment.py undoes all
 * but the scenario's own variables, so that commands and lookups see what they do under the embedded executor.
 */
export function ansibleEnvironment(project: Project, settings: Record<string, string>): Record<string, string> {
  const added = { ...projectEnvironment(project), ...settings };
  const users = { ...process.env, ...project.env };
  // Python sets LC_CTYPE by itself under the C locale.
  const changed = [...Object.keys(added).filter((name) => added[name] !== users[name]), 'LC_CTYPE'];
  const original = Object.fromEntries(changed.map((name) => [name, users[name] ?? null]));
  return { ...added, ROLECALL_ORIGINAL_ENVIRONMENT: JSON.stringify(original) };
}

/** So that Ansible finds what the project says. */
function projectEnvironment(project: Project): Record<string, string> {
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
    ...(locale && !/utf-?8/i.test(locale) && { LC_ALL: utf8Locale() }),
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
