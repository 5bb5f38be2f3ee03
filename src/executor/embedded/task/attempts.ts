import { setTimeout as sleep } from 'node:timers/promises';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import type { Raw } from '../../../python/values.js';
import { asList } from '../../../roles/tasks/keywords.js';
import { Facts } from '../play/host.js';
import { isSet, NO_TRACEBACK, type Result } from './result.js';
import { asNumber, type TaskRun } from './task-run.js';

const holds = (task: TaskRun, conditions: Raw[]): boolean => task.falseCondition(conditions) === undefined;

/** Shows a result to the task's own conditions, and to its later items. */
function expose(task: TaskRun, result: Result): void {
  const { node, action } = task.task;
  const register = node.get('register');
  if (typeof register === 'string') task.setLocal(register, result);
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

/** Applies `changed_when` and `failed_when`. One that cannot be evaluated fails the task, and says why in the result. */
function judge(task: TaskRun, result: Result): void {
  for (const [keyword, key] of [
    ['changed_when', 'changed'],
    ['failed_when', 'failed'],
  ] as const) {
    const written = task.task.node.get(keyword);
    const conditions = written === null ? [null] : asList(written);
    if (conditions.length === 0) continue;
    try {
      const verdict = holds(task, conditions);
      result.set(key, verdict);
      if (key === 'failed') result.set('failed_when_result', verdict);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      result.set('failed', true).set(`${keyword}_result`, error.message);
      return;
    }
  }
}

function finish(result: Result): Result {
  if (!isSet(result, 'failed')) return result;
  if (!result.has('msg')) result.set('msg', 'Task failed: Action failed: Unknown error.');
  return result.set('exception', NO_TRACEBACK);
}

/** Makes attempts until `until` holds, or the retries are spent. */
export async function attemptTask(task: TaskRun, attempt: () => Promise<Result>): Promise<Result> {
  const until = asList(task.task.node.get('until'));
  const retries = Math.max(0, task.own('retries', asNumber('int')) ?? (until.length > 0 ? 3 : 0));
  if (task.task.node.get('delay') === null)
    throw new TemplateError("'<' not supported between instances of 'NoneType' and 'int'");
  const delay = task.own('delay', asNumber('float')) ?? 5;
  for (let count = 1; ; count++) {
    const result = await attempt();
    if (!result.has('failed')) result.set('failed', result.has('rc') && pyStr(result.get('rc') as string) !== '0');
    if (retries > 0) result.set('attempts', count);
    if (!result.has('changed')) result.set('changed', false);
    expose(task, result);
    if (!isSet(result, 'skipped')) judge(task, result);
    if (retries === 0 || (until.length > 0 ? holds(task, until) : !isSet(result, 'failed'))) return finish(result);
    if (count > retries) return finish(result.set('attempts', retries).set('failed', true));
    await sleep((delay < 0 ? 1 : delay) * 1000, undefined, { signal: task.run.request.signal });
  }
}
