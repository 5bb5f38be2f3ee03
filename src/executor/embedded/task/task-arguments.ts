import { UnsupportedError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr, typeName } from '../../../python/repr.js';
import { type Dict, hasTemplateSyntax, type Raw, type RawDict, trust } from '../../../python/values.js';
import { mergeVars } from '../../../roles/merge-vars.js';
import { builtinName, qualifiedName } from '../../../roles/tasks/module-names.js';
import { explained } from './result.js';
import type { TaskRun } from './task-run.js';

const SAME_MODULE = new Map([
  ['ansible.builtin.systemd', 'ansible.builtin.systemd_service'],
  ['ansible.builtin.yum', 'ansible.builtin.dnf'],
  ['ansible.builtin.gather_facts', 'ansible.builtin.setup'],
]);

function identity(name: string): string {
  const qualified = qualifiedName(name);
  return SAME_MODULE.get(qualified) ?? qualified;
}

/** A short name that Ansible redirects is the same module as its full one. */
const isSameModule = (a: string, b: string): boolean =>
  a === b ||
  (a.includes('.') !== b.includes('.') &&
    a.split('.').at(-1) === b.split('.').at(-1) &&
    !(a + b).includes('ansible.builtin.'));

/** The `module_defaults` for a module. The nearest entry replaces those further out. */
export function moduleDefaults(task: TaskRun, name: string): RawDict {
  const requested = identity(name);
  let found: Raw = new Map();
  for (const defaults of task.task.context.moduleDefaults) {
    for (const [key, args] of defaults) {
      if (isSameModule(identity(pyStr(key)), requested)) found = args;
      else if (pyStr(key).startsWith('group/') && !requested.startsWith('ansible.builtin.')) {
        throw new UnsupportedError(`module_defaults for "${pyStr(key)}" are not supported.`, {
          fix: 'Name the modules, or run with --engine ansible.',
        });
      }
    }
  }
  const args = found instanceof Map ? found : task.templar.resolve(found);
  if (args === undefined || args instanceof Map) return args ?? new Map();
  throw new TemplateError(`'${typeName(args)}' object is not iterable`);
}

export function resolveArguments(task: TaskRun, raw: RawDict, untemplated: readonly string[] = []): Dict {
  const given: Dict = new Map();
  for (const [key, item] of raw) {
    const plain = typeof item !== 'object' || item === null;
    const value = untemplated.includes(String(key))
      ? true
      : plain
        ? item
        : explained(`Error while resolving value for '${pyStr(key)}'`, () => task.templar.resolve(item));
    if (value !== undefined) given.set(key, value);
  }
  return given;
}

/** The task's arguments over its `module_defaults`.  */
export function taskArguments(task: TaskRun, untemplated: readonly string[] = []): { given: Dict; raw: RawDict } {
  const { name, args, variableArgs } = task.task.action;
  return explained(`Finalization of task args for '${qualifiedName(name)}' failed`, () => {
    const variable = variableArgs.map((template) => {
      const value = task.templar.resolve(template);
      if (value === undefined || value instanceof Map) return value ?? new Map();
      throw new TemplateError(`Task args must resolve to a 'dict' not '${typeName(value)}'.`);
    });
    const raw = mergeVars(moduleDefaults(task, name), ...variable, args);
    return { given: resolveArguments(task, raw, untemplated), raw };
  });
}

/** `action: "{{ name }} ..."` chooses its module by a variable. */
export function resolveActionName(task: TaskRun): void {
  const { action } = task.written;
  if (!hasTemplateSyntax(action.name)) return;
  const name = pyStr(task.templar.resolve(trust(action.name)) ?? '');
  task.task = { ...task.written, action: { ...action, name, builtin: builtinName(name) } };
}
