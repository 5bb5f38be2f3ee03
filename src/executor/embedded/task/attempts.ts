import { setTimeout as sleep } from 'node:timers/promises';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { asList } from '../../../roles/tasks/keywords.js';
import { Facts } from '../play/host.js';
import { falseConditionOf, judge } from './conditions.js';
import { exposeResult } from './register.js';
import { isSet, NO_TRACEBACK, type Result } from './result.js';
import { asNumber, type TaskRun } from './task-run.js';
import { attemptAsVersion } from './version-attempt.js';
import { asVersionGives } from './version-results.js';

/** Shows a result's facts to the task's own conditions, and to its later items. */
function exposeFacts(task: TaskRun, result: Result): void {
  const { node, action } = task.task;
  const facts = result.get('ansible_facts');
  if (!(facts instanceof Map) || action.builtin === 'debug' || task.flag('delegate_facts')) return;
  if (action.builtin === 'set_fact' || action.builtin === 'include_vars') {
    for (const [name, value] of facts) task.setLocal(name, value);
  } else if (task.task.loop || ['until', 'changed_when', 'failed_when'].some((keyword) => node.has(keyword))) {
    const known = task.templar.scope.get('ansible_facts');
    const fresh = new Facts(task.run.loader.configuration.injectFacts);
    if (known instanceof Map) fresh.byShortName = known;
    fresh.add(facts);
    for (const name of fresh.names()) task.setLocal(name, fresh.get(name) ?? null);
  }
}

function applyConditions(task: TaskRun, result: Result): void {
  for (const keyword of ['changed_when', 'failed_when'] as const) {
    const written = task.task.node.get(keyword);
    const isEmptyCondition = written === null && !task.run.loader.follows.has('uniform-conditions');
    const conditions = isEmptyCondition ? [null] : asList(written);
    if (conditions.length > 0 && judge(task, keyword, conditions, result) === undefined) return;
  }
}

function finish(result: Result, explains = true): Result {
  if (!isSet(result, 'failed')) return result;
  if (explains && !result.has('msg')) result.set('msg', 'Task failed: Action failed: Unknown error.');
  return result.set('exception', NO_TRACEBACK);
}

/** Makes attempts until `until` holds, or the retries are spent. */
export async function attemptTask(task: TaskRun, attempt: () => Promise<Result>): Promise<Result> {
  const until = asList(task.task.node.get('until'));
  const retries = Math.max(0, task.own('retries', asNumber('int')) ?? (until.length > 0 ? 3 : 0));
  if (task.task.node.get('delay') === null)
    throw new TemplateError("'<' not supported between instances of 'NoneType' and 'int'");
  const delay = task.own('delay', asNumber('float')) ?? 5;
  const isDone = (result: Result): boolean =>
    until.length > 0 ? falseConditionOf(task, 'until', until) === undefined : !isSet(result, 'failed');
  for (let count = 1; ; count++) {
    const result = await attemptAsVersion(task, attempt);
    if (!result.has('failed')) result.set('failed', result.has('rc') && pyStr(result.get('rc') as string) !== '0');
    if (retries > 0) result.set('attempts', count);
    if (!result.has('changed')) result.set('changed', false);
    exposeResult(task, asVersionGives(task, result));
    exposeFacts(task, result);
    if (!isSet(result, 'skipped')) applyConditions(task, result);
    if (retries === 0 || isDone(result)) return finish(result);
    if (count > retries) {
      const explains = isSet(result, 'failed') || !task.run.loader.follows.has('uniform-conditions');
      return finish(result.set('attempts', retries).set('failed', true), explains);
    }
    if (task.run.request.taskLog?.isReplaying) continue;
    await sleep((delay < 0 ? 1 : delay) * 1000, undefined, { signal: task.run.request.signal });
  }
}
