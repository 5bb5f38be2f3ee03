import { lookups } from '../../../jinja/lookups/index.js';
import { didYouMean, InputError, UnsupportedError } from '../../../model/errors.js';
import { type RawDict, sourceText } from '../../../python/values.js';
import { actionKey, readAction } from '../../../roles/tasks/action.js';
import { checkKeywords, checkVariableName, mappingAt } from '../../../roles/tasks/keywords.js';
import { intendedBuiltin, withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import { locationOf } from '../../../yaml/locations.js';
import { typedText } from '../../../yaml/typed-text.js';
import { narrow } from './context.js';
import { foreignDefaults } from './foreign-defaults.js';
import { checkIncludeArguments, isDynamicInclude } from './include-arguments.js';
import type { Loader } from './loader.js';
import type { Context, Loop, Task } from './model.js';

/** Always an error, even in a file that no run may reach. */
export class MisspeltModuleError extends InputError {}

export const META_ACTIONS = [
  'noop',
  'flush_handlers',
  'refresh_inventory',
  'clear_facts',
  'clear_host_errors',
  'end_batch',
  'end_play',
  'end_host',
  'end_role',
  'reset_connection',
];

function readLoop(node: RawDict): { loop: Loop | undefined; keys: string[] } {
  const keys = [...node.keys()]
    .map(String)
    .filter((key) => key.startsWith('with_') || (key === 'loop' && node.get(key) !== null));
  const [key, second] = keys;
  if (key === undefined) return { loop: undefined, keys };
  if (second !== undefined) {
    throw new InputError(`This task has two loops, "${key}" and "${second}".`, { location: locationOf(node, second) });
  }
  const items = node.get(key) ?? null;
  if (items === null) throw new InputError(`"${key}" needs a value.`, { location: locationOf(node, key) });
  return { loop: { lookup: key === 'loop' ? undefined : key.slice('with_'.length), items }, keys };
}

function checkLookupName(loader: Loader, { loop, node }: Task): void {
  const name = loop?.lookup;
  if (name === undefined || name.includes('.') || lookups.has(name) || loader.hasOwnPlugins('lookup')) return;
  const fix = didYouMean(`with_${name}`, [
    'with_items',
    'with_dict',
    'with_first_found',
    'with_fileglob',
    'with_subelements',
    'with_sequence',
  ]);
  if (fix && name !== 'dig' && name !== 'filetree') {
    throw new InputError(`"with_${name}" is not a valid keyword for a task.`, {
      location: locationOf(node, `with_${name}`),
      fix,
    });
  }
}

function checkModuleName(loader: Loader, { action, context, node }: Task, key: string): void {
  const location = locationOf(node, key);
  if (action.builtin === 'import_playbook') {
    throw new InputError('import_playbook belongs among plays, not among tasks.', {
      location,
      fix: 'Use import_tasks.',
    });
  }
  if (action.builtin || loader.hasOwnModule(action.name)) return;
  if (withoutBuiltinPrefix(action.name) === 'include') {
    throw new MisspeltModuleError('"include" was removed from Ansible.', {
      location,
      fix: 'Use include_tasks or import_tasks.',
    });
  }
  const intended = intendedBuiltin(action.name);
  if (intended === undefined || loader.collectionModule(action.name, context)) return;
  throw new MisspeltModuleError(`There is no module "${action.name}".`, {
    location,
    fix: `Did you mean "${intended}"?`,
  });
}

function checkDefaultsNames(loader: Loader, context: Context): void {
  for (const { name, location } of foreignDefaults(loader, context)) {
    const intended = intendedBuiltin(name);
    if (intended === undefined || loader.collectionModule(name, context)) continue;
    throw new MisspeltModuleError(`module_defaults names "${name}", and there is no such module.`, {
      location,
      fix: `Did you mean "${intended}"?`,
    });
  }
}

function checkMeta({ action, context, location }: Task): void {
  const name = sourceText(action.args.get('_raw_params')) ?? '';
  if (name === 'end_role' && (context.handler || !context.role)) {
    throw new InputError('"meta: end_role" can only stand among the tasks of a role.', { location });
  }
}

function warnOfDecimalMode(loader: Loader, { action, node, location }: Task): void {
  for (const key of ['mode', 'directory_mode']) {
    const mode = action.args.get(key);
    const place = locationOf(node.get(action.name), key) ?? location;
    const typed = typedText(node.get(action.name), key) ?? typedText(node.get('args'), key) ?? '';
    if (typeof mode !== 'number' || !/^[1-7][0-7]{2,3}$/.test(typed)) continue;
    loader.warn(
      `${key}: ${mode} is a decimal number, which sets the mode 0${mode.toString(8)}. Write "0${mode}".`,
      place,
    );
  }
}

function checkRegister(loader: Loader, node: RawDict): void {
  const register = node.get('register') ?? null;
  if (register === null) return;
  const isMapping = register instanceof Map && loader.follows.has('register-mapping');
  for (const name of isMapping ? register.keys() : [register]) checkVariableName(name, node, 'register');
  if (isMapping && [...register.values()].some((expression) => typeof expression !== 'string')) {
    loader.refusal ??= new UnsupportedError('Only bare expressions are supported in a mapping under "register".', {
      location: locationOf(node, 'register'),
      fix: 'Run with --engine ansible.',
    });
  }
}

export function readTask(loader: Loader, node: RawDict, outer: Context): Task {
  const key = actionKey(node);
  const { loop, keys } = readLoop(node);
  const own = key === 'local_action' ? new Map([...node, ['delegate_to', 'localhost']]) : node;
  const task: Task = {
    kind: 'task',
    node,
    name: node.get('name') ?? undefined,
    action: readAction(node, key),
    loop,
    context: narrow(outer, own),
    outer,
    location: locationOf(node),
  };
  checkModuleName(loader, task, key);
  checkDefaultsNames(loader, task.context);
  checkLookupName(loader, task);
  const places = isDynamicInclude(task)
    ? (['dynamic include', 'handler that includes'] as const)
    : (['task', 'handler'] as const);
  checkKeywords(node, places[outer.handler ? 1 : 0], [key, ...keys]);
  const control = mappingAt(node, 'loop_control');
  checkKeywords(control, 'loop_control');
  checkRegister(loader, node);
  checkIncludeArguments(loader, task);
  if (task.action.builtin === 'meta') checkMeta(task);
  warnOfDecimalMode(loader, task);
  return task;
}
