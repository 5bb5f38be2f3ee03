import { mapScope } from '../../../jinja/templar.js';
import { isFile } from '../../../local/paths.js';
import { InputError } from '../../../model/errors.js';
import type { Warning } from '../../../model/events.js';
import type { Follows } from '../../../model/follows.js';
import { Deferred, type Raw, type RawDict } from '../../../python/values.js';
import type { Project } from '../../../roles/project.js';
import { includeTarget } from '../../../roles/tasks/action.js';
import type { Playbook } from '../../executor.js';
import { descend } from './context.js';
import { roleRequest } from './include-arguments.js';
import { Loader } from './loader.js';
import type { Task, TaskNode } from './model.js';
import { loadPlaybook } from './plays.js';
import { findTasksFile } from './search-path.js';
import { MisspeltModuleError } from './task.js';
import { includeRole, loadTasksFile } from './task-lists.js';

export interface PlaybookCheck {
  playbook: Playbook;
  project: Project;
  extraVars?: RawDict | undefined;
  follows?: Follows | undefined;
  /** The hosts of each group, for an import or a role whose name is worked out from `groups`. */
  groups?: ReadonlyMap<string, string[]>;
}

/** What a dynamic include would load, if its arguments are literal and it has not been seen. */
function lookInto(loader: Loader, task: Task, seen: Set<string>): TaskNode[] {
  const { action, context, location } = task;
  const name = includeTarget(task);
  if (typeof name !== 'string' || [...action.args.values()].some((value) => value instanceof Deferred)) return [];
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;
  if (action.builtin === 'include_role') {
    const request = roleRequest(task, (raw) => loader.resolveStatic(raw, context, location));
    return isNew(JSON.stringify([name, request.include?.from])) ? includeRole(loader, request, context, false) : [];
  }
  const file = findTasksFile(context, name.trim(), true);
  if (!isFile(file))
    throw new InputError(`The task file "${name}" does not exist.`, {
      location,
      fix: loader.nearestFile(name, location),
    });
  return isNew(file) ? loadTasksFile(loader, file, descend(context, name, task.node)) : [];
}

function checkIncludes(loader: Loader, steps: readonly TaskNode[], seen: Set<string>): void {
  for (const step of steps) {
    if (step.kind !== 'task') {
      checkIncludes(loader, step.kind === 'role' ? step.steps : [...step.block, ...step.rescue, ...step.always], seen);
    } else if (step.action.builtin === 'include_tasks' || step.action.builtin === 'include_role') {
      try {
        checkIncludes(loader, lookInto(loader, step, seen), seen);
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof MisspeltModuleError) throw error;
        loader.warn(
          [error.message, error.fix, 'The run will stop if it gets here.'].filter(Boolean).join(' '),
          error.location ?? step.location,
        );
      }
    }
  }
}

/** Loads a playbook as a run would, with no container. Throws InputError for what Ansible would refuse at load. */
export function checkPlaybook({ playbook, project, extraVars, follows, groups }: PlaybookCheck): Warning[] {
  const warnings: Warning[] = [];
  const loader = new Loader({ project, extraVars, follows, warn: (warning) => warnings.push(warning) });
  loader.runVariables = mapScope(
    new Map<string, Raw>([
      ['groups', new Map(groups)],
      ['ansible_check_mode', false],
    ]),
  );
  for (const { sections, context } of loadPlaybook(loader, playbook)) {
    checkIncludes(loader, [...sections.flat(), ...context.play.handlers.flat()], new Set());
  }
  return warnings;
}
