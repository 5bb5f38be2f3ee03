import { UnsupportedError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { type RawDict, trust, type Value } from '../../../python/values.js';
import { LazyMapping } from '../play/lazy-mapping.js';
import type { Result } from './result.js';
import type { TaskRun } from './task-run.js';

const ON_ANSIBLE = { fix: 'Run with --engine ansible.' };

/** The variable `_task`. A loop's result is known only once the loop has ended. */
function taskObject(task: TaskRun, result?: Result, loopResult?: Result): LazyMapping {
  const entries = new Map(
    Object.entries({ result, loop_result: loopResult, polymorphic_result: loopResult ?? result }),
  );
  return new LazyMapping(
    'TaskProperties',
    () => [...entries.keys()],
    (name) => {
      const entry = entries.get(name);
      if (entry) return task.templar.lazy(entry);
      if (!entries.has(name)) return undefined;
      throw new UnsupportedError(`_task.${name} is not supported before the task has that result.`, ON_ANSIBLE);
    },
  );
}

export function exposeTaskObject(task: TaskRun): void {
  if (task.run.loader.follows.has('task-object')) task.setLocal('_task', taskObject(task));
}

/** Shows a result to the task's own conditions, and to its later items. */
export function exposeResult(task: TaskRun, result: Result, loopResult?: Result): void {
  if (task.run.loader.follows.has('task-object')) task.setLocal('_task', taskObject(task, result, loopResult));
  const register = task.task.node.get('register');
  if (typeof register === 'string') task.setLocal(register, loopResult ?? result);
  if (!(register instanceof Map)) return;
  for (const [name, expression] of register) task.setLocal(name, trust(`{{ ${expression} }}`, task.task.location));
}

function projection(task: TaskRun, name: Value): Value {
  try {
    return task.templar.evaluate(String(name));
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    throw new UnsupportedError(
      `"register" cannot work out ${name}, which is not supported: ${error.message}`,
      ON_ANSIBLE,
    );
  }
}

/** What `register` leaves behind. `last` is the result of the last item, or of a task that has none. */
export function registeredVariables(task: TaskRun, result: Result, last = result): RawDict {
  const register = task.task.node.get('register');
  if (!(register instanceof Map)) return new Map(typeof register === 'string' ? [[register, result]] : []);
  exposeResult(task, last, task.task.loop && result);
  return new Map(Array.from(register.keys(), (name) => [name, projection(task, name)]));
}
