import { isTruthy } from '../../../python/compare.js';
import type { Dict } from '../../../python/values.js';
import { ActionFailure } from '../modules/define.js';
import { controlActionOf } from './action.js';
import { failureResult, type Result } from './result.js';
import type { TaskRun } from './task-run.js';

function includeVarsFault(given: Dict): string | undefined {
  const [extensions = [], ignored = null] = [given.get('extensions'), given.get('ignore_files')];
  if (isTruthy(ignored) && typeof ignored !== 'string' && !Array.isArray(ignored))
    return "The 'ignore_files' option must be a list.";
  return Array.isArray(extensions) ? undefined : "The 'extensions' option must be a list.";
}

/** What a later version finds wrong with the arguments of an action that cannot be borrowed. */
function argumentFault({ task, args, run }: TaskRun): string | undefined {
  const { builtin } = task.action;
  const { follows } = run.loader;
  if (builtin === 'include_vars' && args.has('dir') && follows.has('include-vars-checks'))
    return includeVarsFault(args);
  const isEmpty = (...names: string[]): boolean =>
    names.some((name) => args.get(name) === '') && follows.has('inventory-actions-on-controller');
  if (builtin === 'group_by' && isEmpty('key', 'parents')) return 'Invalid empty/false group name provided:';
  if (builtin === 'add_host' && isEmpty('name', 'hostname', 'host')) return 'Invalid empty host name provided:';
  return undefined;
}

/** Their results are made on the controller, or by no Python on the target. */
const NOT_FROM_A_MODULE = /^(fetch|raw|script)$/;

/** Says whether a module's output could be read. */
function withParsedFlag(task: TaskRun, result: Result): Result {
  const { builtin = '' } = task.task.action;
  if (NOT_FROM_A_MODULE.test(builtin) || controlActionOf(task) || !task.run.loader.follows.has('parsed-flag'))
    return result;
  return result.set('ansible_parsed', !result.has('module_stdout'));
}

/** Makes an attempt fail where, and in the way that, the followed version fails it. */
export async function attemptAsVersion(task: TaskRun, attempt: () => Promise<Result>): Promise<Result> {
  const fault = argumentFault(task);
  if (fault !== undefined) throw new ActionFailure(fault);
  try {
    return withParsedFlag(task, await attempt());
  } catch (error) {
    const lacksTemplate =
      task.task.action.builtin === 'template' &&
      error instanceof ActionFailure &&
      error.message.startsWith('Could not find or access');
    if (lacksTemplate && task.run.loader.follows.has('missing-template-is-a-result')) return failureResult(error);
    throw error;
  }
}
