import { type Dict, hasTemplateSyntax } from '../../../python/values.js';
import { withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import { INSTALL_ANSIBLE } from '../borrowed/borrower.js';
import type { Task } from '../load/model.js';
import { lackingArguments } from '../modules/arguments-bind.js';
import { controlActions } from '../modules/index.js';
import { findNative, replacedBecause } from './module-call.js';
import type { TaskRun } from './task-run.js';

const SUPPORTED_VALUES = Object.entries({
  debugger: ['never'],
  become_method: ['sudo', 'su'],
  become_exe: ['sudo', 'su'],
});

function refusedKeyword({ context }: Task): string | undefined {
  for (const [keyword, supported] of SUPPORTED_VALUES) {
    const value = context.settings.get(keyword)?.[0];
    if (typeof value === 'string' && !supported.includes(withoutBuiltinPrefix(value))) return `${keyword}: ${value}`;
  }
  return undefined;
}

/** Says so when a task that was skipped could not have run. */
export async function warnIfUnrunnable(task: TaskRun): Promise<void> {
  const { name, builtin = '', args } = task.task.action;
  const keyword = refusedKeyword(task.task);
  if (keyword) task.warn(`This task was skipped. Its "${keyword}" is not supported.`);
  // With an Ansible, the task's module was looked up when the task was loaded.
  if (task.run.services.borrower || hasTemplateSyntax(name)) return;
  if (/^(include_(tasks|role)|meta)$/.test(builtin) || (controlActions.has(builtin) && !replacedBecause(task, name)))
    return;
  const native = await findNative(task, name);
  const [lacking] = native ? lackingArguments(native, args as Dict) : [];
  if (native && lacking === undefined) return;
  const need = native ? `the argument "${lacking}" of "${name}"` : `the module "${name}"`;
  task.warn(`This task was skipped. It needs ${need}, which is not native. ${INSTALL_ANSIBLE}`);
}
