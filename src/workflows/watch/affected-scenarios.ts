import { dirname, sep } from 'node:path';
import { outlineOfScenario } from '../../runner/scenario-outline.js';
import type { Scenario } from '../../scenario/scenario.js';

function holds(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder + sep);
}

/** The folders of the roles that a scenario applies. */
function rolesOf(scenario: Scenario): string[] {
  const reached = outlineOfScenario(scenario).nodes.flatMap(({ owner }) => ('role' in owner ? [owner.role] : []));
  return [...new Set([...(scenario.role === undefined ? [] : [scenario.role]), ...reached])];
}

/** The files and folders that a scenario may read. */
export function inputsOf(scenario: Scenario): string[] {
  const { dir, playbook, http, vaultPasswordFile, requirements, prepare, verify, sideEffect, cleanup } = scenario;
  const playbooks = [prepare, verify, sideEffect, cleanup].flatMap((step) =>
    step && 'file' in step ? [step.file] : [],
  );
  const bodies = http.flatMap(({ body }) => ('file' in body ? [body.file] : []));
  const optional = [playbook && dirname(playbook), vaultPasswordFile].filter((path) => path !== undefined);
  return [dir, ...rolesOf(scenario), ...playbooks, ...bodies, ...requirements, ...optional];
}

/** The scenarios whose result a change to `path` may alter. Neighbours in one folder do not disturb each other. */
export function affectedBy(path: string, scenarios: Scenario[]): Scenario[] {
  const own = scenarios.filter((scenario) => scenario.file === path);
  if (own.length > 0) return own;
  // The deepest input that holds the path claims it: a role under scenarios/ before scenarios/ itself.
  const depths = scenarios.map((scenario) =>
    Math.max(
      -1,
      ...inputsOf(scenario)
        .filter((input) => holds(input, path))
        .map((input) => input.length),
    ),
  );
  const deepest = Math.max(0, ...depths);
  return scenarios.filter((_, index) => depths[index] === deepest);
}
