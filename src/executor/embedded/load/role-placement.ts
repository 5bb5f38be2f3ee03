import type { RawDict } from '../../../python/values.js';
import { mergeVars } from '../../../roles/merge-vars.js';
import type { PlayScope, RolePlacement, RoleUse } from './model.js';

/** Each after those that it depends on. */
export function allDependencies(role: RoleUse): RoleUse[] {
  return role.dependencies.flatMap((dependency) => [...allDependencies(dependency), dependency]);
}

/** The defaults and vars that a role shows to others: its dependencies', then its own. */
function exportedVariables(role: RoleUse): { defaults: RawDict; vars: RawDict } {
  const roles = [...allDependencies(role), role];
  return { defaults: mergeVars(...roles.map((use) => use.defaults)), vars: mergeVars(...roles.map((use) => use.vars)) };
}

export function makePublic(play: PlayScope, role: RoleUse): void {
  const { defaults, vars } = exportedVariables(role);
  play.roleDefaults = mergeVars(play.roleDefaults, defaults);
  play.roleVars = mergeVars(play.roleVars, vars);
}

export function placeRole(use: RoleUse, parents: readonly RoleUse[]): RolePlacement {
  const dependencies = allDependencies(use);
  return {
    use,
    parents,
    defaults: mergeVars(...[...dependencies, ...parents, use].map((role) => role.defaults)),
    vars: mergeVars(
      ...parents.flatMap((parent) => [parent.entryVars, parent.vars]),
      ...dependencies.map((dependency) => dependency.vars),
      use.vars,
      use.entryVars,
    ),
    params: mergeVars(...[...parents, use].map((role) => role.params)),
  };
}
