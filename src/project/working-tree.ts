import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Warning } from '../model/events.js';
import { rolesNamed } from '../roles/find-role.js';
import { roleNames } from '../roles/galaxy.js';
import { rolesReached } from '../roles/outline/index.js';
import type { Project } from '../roles/project.js';
import { isRole } from '../roles/role-files.js';
import { type Requirement, readRoleDependencies } from './requirements.js';

/** The role's names, but for any that is another role's: one that it wraps, or one in the folder beside it. */
export function namesOfWorkingTree(role: string, listed: Requirement[]): string[] {
  const dependencies = readRoleDependencies(role).map(({ name }) => name);
  const isAnother = (name: string): boolean =>
    dependencies.includes(name) ||
    (!name.includes('.') && (listed.some((each) => each.name === name) || isRole(join(dirname(role), name))));
  return roleNames(role).filter((name) => name === basename(role) || !isAnother(name));
}

/**
 * Older roles do not say their namespace, which Galaxy took from their repository's owner. A playbook that reaches the
 * role by no known name may then mean it by `owner.name`, if nothing else has that name.
 */
export function guessedName(
  role: string,
  playbook: string,
  project: Project,
  taken: string[],
): (Warning & { name: string }) | undefined {
  const names = roleNames(role);
  const lines = readFileSync(playbook, 'utf8').split('\n');
  const isFree = (name: string): boolean => !taken.includes(name) && rolesNamed(name, project.rolesPath).length === 0;
  for (const [index, line] of lines.entries()) {
    const mentions = line.matchAll(/(?:(?:role|name):|-|\[)\s*["']?([\w-]+\.([\w-]+))["']?\s*(?:[,\]}#]|$)/g);
    const [, name] =
      [...mentions].find(
        ([, full = '', short = '']) => names.includes(short) && !names.includes(full) && isFree(full),
      ) ?? [];
    if (name === undefined) continue;
    if (rolesReached({ ...project, roles: [], playbooks: [playbook] }).includes(role)) return undefined;
    const message = `"${name}" is taken to be the role under test. Set namespace and role_name in meta/main.yml to say so.`;
    return { name, message, location: { file: playbook, line: index + 1 } };
  }
  return undefined;
}
