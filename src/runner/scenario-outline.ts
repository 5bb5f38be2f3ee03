import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { type Outline, outlineOf, rolesReached } from '../roles/outline/index.js';
import type { Project } from '../roles/project.js';
import type { Scenario } from '../scenario/scenario.js';

/** The tasks under test. Without `project`, dependencies that are yet to be installed are left out. */
export function outlineOfScenario({ role, playbook }: Scenario, project?: Project): Outline {
  return outlineOf({
    roles: role === undefined ? [] : [role],
    playbooks: playbook === undefined ? [] : [playbook],
    rolesPath: project?.rolesPath ?? [],
    collectionsPath: project?.collectionsPath ?? [],
  });
}

/** The user's own tasks: the role's, or with no role, those of the playbook and of the roles beside it. */
export function ownOutline(scenario: Scenario): Outline {
  const outline = outlineOfScenario(scenario);
  const { role } = scenario;
  if (role === undefined) return outline;
  return { ...outline, nodes: outline.nodes.filter(({ owner }) => 'role' in owner && owner.role === role) };
}

/** A scenario file may lie in a role and test only a playbook of its own, as for the role's modules. Molecule's may not. */
export function roleMeantBy({ role, playbook, file }: Scenario, project: Project): string | undefined {
  if (role === undefined || playbook === undefined || basename(file) === 'molecule.yml') return role;
  const reached = rolesReached({ ...project, roles: [], playbooks: [playbook] });
  return reached.includes(realpathSync(role)) ? role : undefined;
}
