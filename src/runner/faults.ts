import type { Injection } from '../model/injection.js';
import type { JobIdentity } from '../model/results.js';
import { type Outline, type OutlineNode, placeToInject } from '../roles/outline/outline.js';
import { withoutBuiltinPrefix } from '../roles/tasks/module-names.js';
import type { Scenario } from '../scenario/scenario.js';
import { ownOutline } from './scenario-outline.js';

export type Fault = NonNullable<JobIdentity['fault']>;

/** These only steer the play. The tasks that they bring in are failed or left out instead. */
export const STEERING = /^(meta|(import|include)_(tasks|role))$/;

/** The nearest block whose rescue a failure of this task would start. */
export function rescuerOf(task: OutlineNode): OutlineNode | undefined {
  return task.blocks.findLast(({ block, section }) => section === 'block' && block.sections.includes('rescue'))?.block;
}

/** Each task of each block that has a rescue. A scenario that expects a failure has no clean run to recover with. */
export function faultsOf(scenario: Scenario): Fault[] {
  if (scenario.expect.entries.some(({ section }) => section === 'failure')) return [];
  return ownOutline(scenario).nodes.flatMap((node) => {
    const block =
      node.kind === 'task' && !STEERING.test(withoutBuiltinPrefix(node.action ?? '')) ? rescuerOf(node) : undefined;
    if (!block) return [];
    const { location } = node;
    return [{ task: node.name ?? node.action ?? '', block: block.name ?? `line ${block.location.line}`, location }];
  });
}

export function injectionOf({ location }: Fault, outline: Outline): Injection {
  return { tasks: [placeToInject(outline, location)], message: 'injected by --faults' };
}
