import { omittedAt } from '../../../model/injection.js';
import { toBoolean } from '../../../python/boolean.js';
import { isTruthy } from '../../../python/compare.js';
import { toJson, toJsonObject } from '../../../python/convert.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { type RawDict, sourceText } from '../../../python/values.js';
import { includeTarget } from '../../../roles/tasks/action.js';
import { isDynamicInclude, roleRequest } from '../load/include-arguments.js';
import { dictOf } from '../modules/control/define.js';
import { ErrorMarkers } from '../modules/control/error-markers.js';
import type { RunHost } from '../play/host.js';
import { prepareAction } from './action.js';
import { attemptTask } from './attempts.js';
import { falseConditionOf } from './conditions.js';
import { delegateOf, describeConnection, routeOf } from './connection.js';
import { completeResult, type Result, resultOfError } from './result.js';
import { resolveActionName } from './task-arguments.js';
import { asFlag, type TaskRun } from './task-run.js';
import { asVersionGives } from './version-results.js';

export type Inclusion = { file: string } | { role: ReturnType<typeof roleRequest> };

/** What came of a task without a loop, or of one item. */
export interface ItemOutcome {
  result: Result;
  noLog: boolean;
  ignoreErrors: boolean;
  notify?: string[] | undefined;
  /** The host that gets the facts, under `delegate_facts`. */
  factsFor?: RunHost | undefined;
  cacheable?: boolean;
  inclusion?: Inclusion;
  /** The group that `group_by` makes, where that is not the one in its result. */
  groupKey?: string | undefined;
  label?: string;
  loopVariables?: RawDict;
}

/** The result of a task whose `when` does not hold. */
export function skipOf(task: TaskRun): Result | undefined {
  const condition = falseConditionOf(task, 'when', task.task.context.when);
  if (condition === undefined) return undefined;
  return dictOf({
    changed: false,
    skipped: true,
    skip_reason: 'Conditional result was False',
    false_condition: sourceText(condition) ?? condition,
  });
}

/** A keyword that must be known even of a task that could not be templated. */
function flagOr(task: TaskRun, name: string, fallback: boolean, convert = asFlag): boolean {
  try {
    return task.setting(name, convert) ?? false;
  } catch (error) {
    if (error instanceof TemplateError) return fallback;
    throw error;
  }
}

/** A value that is no boolean fails the task, and at first Ansible ignored that failure too. */
function ignoresErrors(task: TaskRun): boolean {
  const { follows } = task.run.loader;
  return flagOr(
    task,
    'ignore_errors',
    false,
    (value) => toBoolean(value) ?? (isTruthy(value) && !follows.has('uniform-ignore-errors')),
  );
}

export function outcomeOf(task: TaskRun, result: Result): ItemOutcome {
  completeResult(result, task.run.loader.follows);
  return { result, noLog: flagOr(task, 'no_log', true), ignoreErrors: ignoresErrors(task) };
}

function noteSecrets(task: TaskRun, result: Result): void {
  const environment = task.task.context.environment.map((raw) => new ErrorMarkers(task.templar).resolve(raw) ?? null);
  task.run.request.noteSecrets?.({ args: toJsonObject(task.args), others: toJson([result, environment]) });
}

function include(task: TaskRun): ItemOutcome {
  const { action } = task.task;
  const others = new Map([...action.args].filter(([key]) => key !== '_raw_params' && key !== 'file'));
  const args = new ErrorMarkers(task.templar).resolve(others);
  const outcome = (details: Result): ItemOutcome =>
    outcomeOf(task, task.run.loader.follows.has('uniform-results') ? new Map() : details);
  if (action.builtin === 'include_role') {
    const role = roleRequest(task.task, (raw) => task.templar.resolve(raw));
    return { ...outcome(dictOf({ include_args: args })), inclusion: { role } };
  }
  const file = pyStr(task.templar.resolve(includeTarget(task.task) ?? '') ?? '').trim();
  return { ...outcome(dictOf({ include: file, include_args: args })), inclusion: { file } };
}

function groupKeyOf(task: TaskRun): string | undefined {
  const key = task.task.action.builtin === 'group_by' ? task.args.get('key') : undefined;
  return typeof key === 'string' && task.run.loader.follows.has('inventory-actions-on-controller') ? key : undefined;
}

export async function runItem(task: TaskRun): Promise<ItemOutcome> {
  try {
    const delegate = isDynamicInclude(task.task) ? undefined : delegateOf(task);
    describeConnection(task, delegate);
    const skip = skipOf(task);
    if (skip) return outcomeOf(task, skip);
    if (isDynamicInclude(task.task)) return include(task);
    const omitted = omittedAt(task.run.request.omission, task.task.location);
    if (omitted === 'task') return outcomeOf(task, dictOf({ changed: false, skipped: true }));
    resolveActionName(task);
    const route = routeOf(task, delegate);
    const [noLog, ignoreErrors] = [task.flag('no_log'), task.flag('ignore_errors')];
    const notify = omitted ? undefined : task.setting('notify', (value) => [value].flat().map(pyStr));
    const factsFor = task.flag('delegate_facts') ? delegate : undefined;
    const result = await attemptTask(task, prepareAction(task, route, notify));
    if (noLog) noteSecrets(task, result);
    const cacheable = result.get('_ansible_facts_cacheable') === true;
    result.delete('_ansible_facts_cacheable');
    return { result, noLog, ignoreErrors, notify, factsFor, cacheable, groupKey: groupKeyOf(task) };
  } catch (error) {
    return outcomeOf(task, asVersionGives(task, resultOfError(error)));
  }
}
