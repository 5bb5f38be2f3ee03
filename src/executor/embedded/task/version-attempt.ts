import { UnsupportedError } from '../../../model/errors.js';
import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { compileRegex } from '../../../python/regex/index.js';
import { pyRepr, pyStr } from '../../../python/repr.js';
import type { Dict } from '../../../python/values.js';
import { ActionFailure } from '../modules/define.js';
import { isMentioned } from './may-read.js';
import { failureResult, type Result } from './result.js';
import type { TaskRun } from './task-run.js';

function includeVarsFault(given: Dict): string | undefined {
  const [extensions = [], ignored = null] = [given.get('extensions'), given.get('ignore_files')];
  if (isTruthy(ignored) && typeof ignored !== 'string' && !Array.isArray(ignored))
    return "The 'ignore_files' option must be a list.";
  if (!Array.isArray(extensions)) return "The 'extensions' option must be a list.";
  for (const pattern of typeof ignored === 'string' ? ignored.split(/\s+/) : Array.isArray(ignored) ? ignored : []) {
    try {
      compileRegex(`${pyStr(pattern)}$`);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      return `Invalid regular expression: ${pyRepr(pattern)}: ${error.message}`;
    }
  }
  return undefined;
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

/** Which results have this key depends on the path that an action took inside Ansible. */
function refuseParsedFlag({ task, run: { loader } }: TaskRun): void {
  if (!task.node.has('register') || !isMentioned(loader, 'ansible_parsed') || !loader.follows.has('parsed-flag'))
    return;
  throw new UnsupportedError('The embedded executor adds no "ansible_parsed" to a registered result.', {
    fix: 'Run with --engine ansible.',
  });
}

/** Makes an attempt fail where, and in the way that, the followed version fails it. */
export async function attemptAsVersion(task: TaskRun, attempt: () => Promise<Result>): Promise<Result> {
  refuseParsedFlag(task);
  const fault = argumentFault(task);
  if (fault !== undefined) throw new ActionFailure(fault);
  try {
    return await attempt();
  } catch (error) {
    const lacksTemplate =
      task.task.action.builtin === 'template' &&
      error instanceof ActionFailure &&
      error.message.startsWith('Could not find or access');
    if (lacksTemplate && task.run.loader.follows.has('missing-template-is-a-result')) return failureResult(error);
    throw error;
  }
}
