import { InputError, type Location } from '../../model/errors.js';
import type { Injection } from '../../model/injection.js';
import { mapAll } from '../../model/mistakes.js';
import { mustFind } from './find.js';
import type { Outline } from './outline.js';
import { placeToInject } from './outline.js';

/** Ties each `inject` entry to the tasks that it names, by name or by file:line. */
export function resolveInjections(
  inject: (Omit<Injection, 'tasks'> & { task: string; location: Location })[],
  outline: Outline,
): Injection[] {
  return mapAll(inject, ({ task, location, ...failure }) => {
    const nodes = mustFind(outline, ['task', 'handler'], task, location, { certain: true });
    const dead = nodes.every((node) =>
      /^(ansible\.(builtin|legacy)\.)?(meta|import_tasks|import_role)$/.test(node.action ?? ''),
    );
    if (dead) {
      throw new InputError(`"${task}" is ${nodes[0]?.action}, which cannot be made to fail.`, {
        location,
        fix: 'Name a task that runs a module.',
      });
    }
    return { ...failure, tasks: nodes.map((node) => placeToInject(outline, node.location)) };
  });
}
