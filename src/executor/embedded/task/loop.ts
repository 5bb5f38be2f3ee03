import { setTimeout as sleep } from 'node:timers/promises';
import { loopOptions } from '../../../jinja/lookups/index.js';
import { TemplateError, UndefinedError } from '../../../python/errors.js';
import { pyStr, typeName } from '../../../python/repr.js';
import { type Raw, type RawDict, Template, type Value } from '../../../python/values.js';
import { asList, isVariableName } from '../../../roles/tasks/keywords.js';
import type { Loop } from '../load/model.js';
import { dictOf } from '../modules/control/define.js';
import { judge } from './conditions.js';
import { type ItemOutcome, outcomeOf, runItem, skipOf } from './item.js';
import { exposeResult, exposeTaskObject } from './register.js';
import { completeResult, isSet, NO_TRACEBACK, type Result, resultOfError } from './result.js';
import { asFlag, asNumber, type TaskRun } from './task-run.js';

/** What came of a task on one host. Without a loop, `items` holds the task itself. */
export interface TaskOutcome {
  result: Result;
  items: ItemOutcome[];
  /** An include that names no file or role. Nothing ignores that, and it counts as failed even when rescued. */
  includeMissing?: boolean;
}

const alone = (item: ItemOutcome): TaskOutcome => ({ result: item.result, items: [item] });

function itemsOf(task: TaskRun, { lookup, items }: Loop): Value[] {
  if (lookup !== undefined) return task.templar.lookup(lookup, items, loopOptions(lookup, task.task.action.name));
  const value = task.templar.resolve(items) ?? null;
  if (Array.isArray(value)) return value;
  throw new TemplateError(`The \`loop\` value must resolve to a 'list', not '${typeName(value)}'.`);
}

/** A loop over something undefined is a fault only if the task's `when` holds. */
function withoutItems(task: TaskRun, error: unknown): Result {
  if (!(error instanceof TemplateError)) throw error;
  if (!(error instanceof UndefinedError)) return dictOf({ failed: true, exception: NO_TRACEBACK, msg: error.message });
  try {
    return skipOf(task) ?? resultOfError(error);
  } catch (conditionError) {
    return resultOfError(conditionError instanceof TemplateError ? error : conditionError);
  }
}

function position(items: Value[], index: number, withAll: boolean): RawDict {
  const { length } = items;
  return dictOf({
    index: index + 1,
    index0: index,
    first: index === 0,
    last: index === length - 1,
    length,
    revindex: length - index,
    revindex0: length - index - 1,
    allitems: withAll ? items : undefined,
    nextitem: items[index + 1],
    previtem: items[index - 1],
  });
}

function summary(items: ItemOutcome[]): Result {
  const results = items.map((item) => item.result);
  const any = (key: string): boolean => results.some((result) => isSet(result, key));
  const skipped = results.every((result) => isSet(result, 'skipped'));
  const warnings = [...new Set(results.flatMap((result) => asList(result.get('warnings'))))];
  for (const result of results) result.delete('warnings');
  return dictOf({
    results,
    skipped,
    failed: any('failed') || undefined,
    msg: any('failed') ? 'One or more items failed' : skipped ? 'All items skipped' : 'All items completed',
    changed: any('changed'),
    warnings: warnings.length > 0 ? warnings : undefined,
  });
}

function labelOf(task: TaskRun, label: Raw | undefined, item: Value, outcome: ItemOutcome): string {
  try {
    return pyStr(label === undefined || label === null ? item : (task.templar.resolve(label) ?? ''));
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const message = `Failed to template loop_control.label: ${error.message}`;
    if (task.run.loader.follows.has('label-errors-warn')) task.warn(message);
    else outcome.result.set('failed', true).set('msg', message);
    return pyStr(item);
  }
}

async function runLoop(task: TaskRun, values: Value[]): Promise<TaskOutcome> {
  const control = task.task.node.get('loop_control') ?? new Map();
  const raw = (name: string): Raw | undefined => (control instanceof Map ? control.get(name) : undefined);
  const name = task.own('loop_var', pyStr, control) ?? 'item';
  const { follows } = task.run.loader;
  if (raw('loop_var') === null || !isVariableName(name)) {
    const shown = raw('loop_var') === null ? "'None' of type 'NoneType'" : `'${name}'`;
    throw new TemplateError(
      `${follows.has('uniform-results') ? "Invalid 'loop_var': " : ''}Invalid variable name ${shown}.`,
    );
  }
  const indexName = task.own('index_var', pyStr, control);
  const pause = task.own('pause', asNumber('float'), control) ?? 0;
  const extended = task.own('extended', asFlag, control) ?? false;
  const withAll = task.own('extended_allitems', asFlag, control) ?? true;
  const breakWhen = asList(raw('break_when'));
  const items: ItemOutcome[] = [];
  for (const [index, value] of values.entries()) {
    if (index > 0 && pause > 0) await sleep(pause * 1000, undefined, { signal: task.run.request.signal });
    await task.run.breathe();
    const variables: RawDict = new Map<Value, Raw>([
      [name, value],
      ['ansible_loop_var', name],
    ]);
    if (indexName) variables.set(indexName, index).set('ansible_index_var', indexName);
    if (extended) variables.set('ansible_loop', position(values, index, withAll));
    for (const [key, variable] of variables) task.setLocal(key, variable);
    const earlierDiffs = task.diffs.length;
    const outcome = await runItem(task);
    for (const [key, variable] of variables) outcome.result.set(key, variable);
    if (value === null && follows.has('uniform-results')) outcome.result.delete(name);
    exposeResult(task, outcome.result);
    outcome.label = labelOf(task, raw('label'), value, outcome);
    outcome.loopVariables = variables;
    for (const diff of task.diffs.slice(earlierDiffs)) diff.item = outcome.label;
    items.push(outcome);
    if (breakWhen.length > 0 && judge(task, 'break_when', breakWhen, outcome.result) !== false) break;
  }
  if (items.some((item) => item.ignoreErrors) && follows.has('uniform-ignore-errors')) {
    for (const item of items) item.ignoreErrors = true;
  }
  return { result: completeResult(summary(items), follows), items };
}

/** Runs a task on one host, over its loop if it has one. Changes nothing but the target. */
export async function executeTask(task: TaskRun): Promise<TaskOutcome> {
  const { loop } = task.task;
  exposeTaskObject(task);
  if (!loop) return alone(await runItem(task));
  let values: Value[];
  try {
    values = itemsOf(task, loop);
  } catch (error) {
    return alone(outcomeOf(task, withoutItems(task, error)));
  }
  if (values.length === 0) {
    const result = dictOf({ changed: false, skipped: true, skipped_reason: 'No items in the list', results: [] });
    if (task.run.loader.follows.has('uniform-results')) result.set('skip_reason', 'No items in the list');
    // Ansible works out a templated `no_log` for each item, so with none it hides nothing.
    const isTemplated = task.task.context.settings.get('no_log')?.[0] instanceof Template;
    return alone({ ...outcomeOf(task, result), ...(isTemplated && { noLog: false }) });
  }
  try {
    return await runLoop(task, values);
  } catch (error) {
    const result = resultOfError(error);
    result.delete('changed');
    return alone(outcomeOf(task, result));
  }
}
