import { type Outline, outlineOf } from '../roles/outline/index.js';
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
