import { lookups } from '../../../jinja/lookups/index.js';
import { InputError, UnsupportedError } from '../../../model/errors.js';
import { hasTemplateSyntax } from '../../../python/values.js';
import { BUILTIN_MODULES, withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import { locationOf } from '../../../yaml/locations.js';
import { type Borrower, INSTALL_ANSIBLE, noSuchModule, type PluginSearch } from '../borrowed/borrower.js';
import { noteDeprecatedModule, noteDeprecatedSyntax } from '../deprecations/tasks.js';
import { foreignDefaults } from '../load/foreign-defaults.js';
import type { Loader } from '../load/loader.js';
import type { Context, Play, Task, TaskNode } from '../load/model.js';
import type { RunServices } from './run.js';

const LIST_IT = 'List its collection in requirements.yml.';

function tasksIn(nodes: readonly TaskNode[]): Task[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'task') return [node];
    return tasksIn(node.kind === 'role' ? node.steps : [...node.block, ...node.rescue, ...node.always]);
  });
}

const searchOf = ({ pluginDirs }: Loader, { collections }: Context): PluginSearch => ({
  dirs: pluginDirs,
  collections,
});

/** `action` and `local_action` are looked up only when their task runs. */
function needsLookingUp(loader: Loader, { action: { name, builtin }, node }: Task): boolean {
  return !builtin && node.has(name) && !hasTemplateSyntax(name) && !loader.hasOwnModule(name);
}

async function checkModule(loader: Loader, borrower: Borrower, task: Task): Promise<void> {
  const { action, context, node } = task;
  const location = locationOf(node, action.name);
  const found = await borrower.findModule(action.name, searchOf(loader, context)).catch((error: unknown) => {
    // A module that its collection has removed.
    if (error instanceof UnsupportedError) error.location ??= location;
    throw error;
  });
  if (found) return noteDeprecatedModule(loader, task, found);
  const { message, fix } = noSuchModule(action.name, BUILTIN_MODULES);
  throw new InputError(`${message} Ansible refuses such a task even where it would be skipped.`, { location, fix });
}

function checkLoop(loader: Loader, borrower: Borrower, { loop, context, node }: Task): void {
  const name = loop?.lookup;
  if (name === undefined || lookups.has(withoutBuiltinPrefix(name))) return;
  if (borrower.plugins(searchOf(loader, context)).lookup(name)) return;
  throw new InputError(`"with_${name}" names no lookup that is installed.`, {
    location: locationOf(node, `with_${name}`),
    fix: LIST_IT,
  });
}

async function checkDefaults({ loader, borrower }: RunServices, context: Context): Promise<void> {
  for (const { name, location } of foreignDefaults(loader, context)) {
    const naming = `module_defaults names "${name}", which`;
    if (!borrower) {
      loader.warn(`${naming} cannot be looked up without Ansible. ${INSTALL_ANSIBLE}`, location);
      continue;
    }
    const search = searchOf(loader, context);
    const found = await (name.startsWith('group/')
      ? borrower.findGroup(name, search)
      : borrower.findModule(name, search));
    if (!found) throw new InputError(`${naming} is not installed.`, { location, fix: LIST_IT });
    if (Array.isArray(found) && found.some((member) => withoutBuiltinPrefix(member) !== member)) {
      throw new UnsupportedError(`${naming} holds builtin modules. That is not supported.`, {
        location,
        fix: 'Name the modules, or run with --engine ansible.',
      });
    }
  }
}

/**
 * Ansible looks up a task's module, loop and defaults as it loads the task, whether or not that will run.
 * Builtin names need no asking, so a role that has no others starts no Python.
 */
export async function checkNamesAreInstalled(
  services: RunServices,
  nodes: readonly TaskNode[],
  play: Context,
): Promise<void> {
  const { loader, borrower } = services;
  await checkDefaults(services, play);
  for (const task of tasksIn(nodes)) {
    if (task.context.moduleDefaults !== play.moduleDefaults) await checkDefaults(services, task.context);
    noteDeprecatedSyntax(loader, task);
    if (!borrower) continue;
    if (needsLookingUp(loader, task)) await checkModule(loader, borrower, task);
    checkLoop(loader, borrower, task);
  }
}

/** Has Ansible find and pack the modules of collections that the plays name, which takes it a good part of a second. */
export async function packBorrowedModules(
  loader: Loader,
  borrower: Borrower | undefined,
  plays: Play[],
  isCancelled: () => boolean,
): Promise<void> {
  const tasks = tasksIn(plays.flatMap(({ sections }) => sections.flat())).filter((task) =>
    needsLookingUp(loader, task),
  );
  for (const { action, context } of tasks) {
    if (isCancelled()) return;
    const module = await borrower?.findModule(action.name, searchOf(loader, context));
    // A task with a condition may never need its module.
    if (context.when.length === 0 && !isCancelled()) await module?.digest();
  }
}
