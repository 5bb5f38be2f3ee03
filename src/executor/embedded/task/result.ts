import type { Location } from '../../../model/errors.js';
import type { TaskStatus } from '../../../model/events.js';
import type { Follows } from '../../../model/follows.js';
import { isTruthy } from '../../../python/compare.js';
import { toDict } from '../../../python/convert.js';
import { TemplateError } from '../../../python/errors.js';
import { splitLines } from '../../../python/strings.js';
import { Deferred, type Raw, type RawDict, type Value } from '../../../python/values.js';
import { dictOf } from '../modules/control/define.js';
import { ActionSkip, ModuleFailure } from '../modules/define.js';

/** What `register` holds. */
export type Result = RawDict;

export const NO_TRACEBACK = '(traceback unavailable)';

export function isSet(result: Result, key: string): boolean {
  const value = result.get(key) ?? false;
  return value instanceof Deferred || isTruthy(value as Value);
}

export function statusOf(result: Result): TaskStatus {
  if (isSet(result, 'failed')) return 'failed';
  if (isSet(result, 'skipped')) return 'skipped';
  return isSet(result, 'changed') ? 'changed' : 'ok';
}

export function addOutputLines(result: Result): void {
  for (const stream of ['stdout', 'stderr']) {
    const text = result.get(stream);
    if (text !== undefined && !result.has(`${stream}_lines`))
      result.set(`${stream}_lines`, typeof text === 'string' ? splitLines(text) : []);
  }
}

/** Gives a result the keys that the version gives every result, and drops those that say nothing. */
export function completeResult(result: Result, follows: Follows): Result {
  if (!follows.has('uniform-results')) return result;
  for (const key of ['changed', 'failed']) result.set(key, isSet(result, key));
  if (!isSet(result, 'skipped')) result.delete('skipped');
  for (const key of ['msg', 'rc']) if (result.get(key) === null) result.delete(key);
  addOutputLines(result);
  return result;
}

export function failureResult(failure: ModuleFailure): Map<Value, Value> {
  return toDict({ ...failure.result, failed: true, msg: failure.message });
}

/** The result of a task that could not be carried through. Rethrows what is not the task's own failure. */
export function resultOfError(error: unknown): Result {
  if (error instanceof ActionSkip)
    return toDict({ changed: false, ...error.result, skipped: true, msg: error.message });
  if (error instanceof ModuleFailure)
    return new Map<Value, Raw>([['changed', false], ...failureResult(error), ['exception', NO_TRACEBACK]]);
  if (!(error instanceof TemplateError)) throw error;
  const result = dictOf({
    failed: true,
    exception: NO_TRACEBACK,
    msg: `Task failed: ${error.message}`,
    changed: false,
  });
  if (error.location) templateLines.set(result, error.location);
  return result;
}

/** Kept beside the result, since a role could see it there and Ansible's has no such key. */
const templateLines = new WeakMap<Result, Location>();

/** The line of a template file at which the task failed. */
export function failedTemplateLine(result: Result): Location | undefined {
  return templateLines.get(result);
}

/** Says where a template's failure happened, as Ansible does. */
export function explained<T>(prefix: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TemplateError) error.message = `${prefix}: ${error.message}`;
    throw error;
  }
}
