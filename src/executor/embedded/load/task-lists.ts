import { isFile } from '../../../local/paths.js';
import { InputError } from '../../../model/errors.js';
import { pyStr } from '../../../python/repr.js';
import { type Raw, type RawDict, sourceText } from '../../../python/values.js';
import { mergeVars } from '../../../roles/merge-vars.js';
import { includeTarget } from '../../../roles/tasks/action.js';
import { checkKeywords, describeRaw, listAt } from '../../../roles/tasks/keywords.js';
import { locationOf } from '../../../yaml/locations.js';
import { checkDepth, descend, narrow } from './context.js';
import { roleRequest } from './include-arguments.js';
import type { Loader } from './loader.js';
import type { Block, Context, RoleUse, Task, TaskNode } from './model.js';
import { makePublic, placeRole } from './role-placement.js';
import { type RoleRequest, useRole } from './role-use.js';
import { findTasksFile } from './search-path.js';
import { readTask } from './task.js';

const SECTIONS = ['block', 'rescue', 'always'] as const;

const isBlock = (node: Raw): boolean => node instanceof Map && SECTIONS.some((section) => node.has(section));

const notATask = (list: Raw[], index: number): InputError =>
  new InputError(`A task must be a mapping, not ${describeRaw(list[index])}.`, { location: locationOf(list, index) });

function loadBlock(loader: Loader, node: RawDict, outer: Context): Block {
  checkKeywords(node, 'block');
  const nested = outer.handler ? SECTIONS.flatMap((key) => listAt(node, key)).find(isBlock) : undefined;
  if (nested !== undefined) {
    throw new InputError('A block cannot stand inside another among handlers.', {
      location: locationOf(nested),
      fix: 'Move its tasks out of it.',
    });
  }
  for (const list of SECTIONS.map((key) => listAt(node, key))) {
    if (list.includes(null)) throw notATask(list, list.indexOf(null));
  }
  const context = narrow(outer, node);
  const [block = [], rescue = [], always = []] = SECTIONS.map((key) =>
    loadTaskList(loader, listAt(node, key), context),
  );
  const orphan = SECTIONS.find((key) => listAt(node, key).length > 0);
  if (orphan !== undefined && orphan !== 'block') {
    throw new InputError(`"${orphan}" needs a "block" with tasks beside it.`, { location: locationOf(node, orphan) });
  }
  return { kind: 'block', name: sourceText(node.get('name')), location: locationOf(node), block, rescue, always };
}

function importTasks(loader: Loader, task: Task): TaskNode[] {
  const { context, location } = task;
  const name = pyStr(loader.resolveStatic(includeTarget(task) ?? '', context, location) ?? '');
  const file = findTasksFile(context, name, false);
  if (!isFile(file)) {
    throw new InputError(`The task file "${name}" does not exist.`, {
      location,
      fix: loader.nearestFile(name, location),
    });
  }
  return loadTasksFile(loader, file, descend(context, name, task.node));
}

export function loadTasksFile(loader: Loader, file: string, context: Context): TaskNode[] {
  return loadTaskList(loader, loader.sources.list(file, 'tasks'), context);
}

/** Loads a list of tasks, with its imports in place. */
export function loadTaskList(loader: Loader, list: Raw[], context: Context): TaskNode[] {
  return list.flatMap((node, index): TaskNode[] => {
    // Ansible passes over a lone dash, except in a block.
    if (node === null) return [];
    if (!(node instanceof Map)) throw notATask(list, index);
    if (isBlock(node)) return [loadBlock(loader, node, context)];
    const task = readTask(loader, node, context);
    const { builtin } = task.action;
    if (context.handler && (builtin === 'import_role' || builtin === 'include_role')) {
      throw new InputError(`${builtin} cannot be a handler.`, { location: task.location, fix: 'Use include_tasks.' });
    }
    if (builtin === 'import_tasks') return importTasks(loader, task);
    if (builtin !== 'import_role') return [task];
    const request = roleRequest(task, (raw) => loader.resolveStatic(raw, task.context, task.location));
    return includeRole(loader, request, task.context, request.public ?? !loader.configuration.privateRoleVars);
  });
}

/** The tasks of a list of handlers. Ansible runs neither `rescue` nor `always` there. */
export function flattenHandlers(loader: Loader, steps: TaskNode[]): Task[] {
  return steps.flatMap((step) => {
    if (step.kind !== 'block') return step.kind === 'task' ? [step] : [];
    if (step.rescue.length + step.always.length > 0) {
      loader.warn('Ansible never runs the rescue or always of a block among handlers.', step.location);
    }
    return flattenHandlers(loader, step.block);
  });
}

/** A role's steps, after those of its dependencies. Its handlers are added to `handlers`. */
export function compileRole(
  loader: Loader,
  use: RoleUse,
  outer: Context,
  parents: readonly RoleUse[],
  handlers: Task[][],
): TaskNode[] {
  const entered = narrow(outer, use.keywords);
  const steps = use.dependencies.flatMap((dependency) =>
    compileRole(loader, dependency, entered, [...parents, use], handlers),
  );
  const context: Context = {
    ...entered,
    role: placeRole(use, parents),
    collections: use.collections.length > 0 || !use.keywords.has('collections') ? use.collections : entered.collections,
    includeDirs: [],
    depth: outer.depth + 1,
  };
  if (use.handlersFile) {
    handlers.push(flattenHandlers(loader, loadTasksFile(loader, use.handlersFile, { ...context, handler: true })));
  }
  const validation = use.validation ? [readTask(loader, use.validation, context)] : [];
  const tasks = use.tasksFile ? loadTasksFile(loader, use.tasksFile, context) : [];
  return [...steps, { kind: 'role', use, steps: [...validation, ...tasks] }];
}

/** Adds the role of an `include_role` or `import_role` to its play. */
export function includeRole(loader: Loader, request: RoleRequest, outer: Context, isPublic: boolean): TaskNode[] {
  checkDepth(outer.depth, request.location);
  const use = useRole(loader, outer, request);
  const parents = outer.role ? [...outer.role.parents, outer.role.use] : [];
  outer.play.roles.push(use);
  if (isPublic) makePublic(outer.play, use);
  return compileRole(loader, use, { ...outer, includeParams: withParentRole(outer) }, parents, outer.play.handlers);
}

function withParentRole({ role, includeParams }: Context): RawDict {
  if (!role) return includeParams;
  const before = (name: string, first: string): [string, Raw] => {
    const earlier = includeParams.get(name);
    return [name, [first, ...(Array.isArray(earlier) ? earlier : [])]];
  };
  const added = [before('ansible_parent_role_names', role.use.name), before('ansible_parent_role_paths', role.use.dir)];
  return mergeVars(includeParams, new Map(added));
}
