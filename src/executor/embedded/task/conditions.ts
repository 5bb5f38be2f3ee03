import { TemplateError } from '../../../python/errors.js';
import type { Raw } from '../../../python/values.js';
import { explained, isSet, NO_TRACEBACK, type Result } from './result.js';
import type { TaskRun } from './task-run.js';

const expressionOf = (keyword: string): string => `${keyword === 'until' ? 'An' : 'A'} '${keyword}' expression`;

/** The first of a keyword's conditions that does not hold. */
export function falseConditionOf(
  task: TaskRun,
  keyword: 'when' | 'until',
  conditions: readonly Raw[],
): Raw | undefined {
  if (conditions.length === 0) return undefined;
  const find = (): Raw | undefined => task.falseCondition(conditions);
  return task.run.loader.follows.has('uniform-conditions')
    ? explained(`${expressionOf(keyword)} failed`, find)
    : find();
}

/**
 * Writes the verdict of a keyword's conditions into a result, and gives it.
 * Conditions that cannot be evaluated give none: they fail the task, and say why in the result.
 */
export function judge(
  task: TaskRun,
  keyword: 'changed_when' | 'failed_when' | 'break_when',
  conditions: readonly Raw[],
  result: Result,
): boolean | undefined {
  const isUniform = task.run.loader.follows.has('uniform-conditions');
  const explain = (what: string): void => {
    if (isUniform && keyword !== 'break_when' && !result.has('msg'))
      result.set('msg', `Task failed: Action failed: ${expressionOf(keyword)} ${what}`);
  };
  try {
    const verdict = task.falseCondition(conditions) === undefined;
    if (keyword === 'changed_when') result.set('changed', verdict);
    if (keyword === 'failed_when') result.set('failed', verdict);
    if (keyword === 'failed_when' && verdict) explain("evaluated to 'True'.");
    if (keyword === 'failed_when' || isUniform) result.set(`${keyword}_result`, verdict);
    return verdict;
  } catch (error) {
    if (!(error instanceof TemplateError) || (keyword === 'break_when' && !isUniform)) throw error;
    if (isUniform && isSet(result, 'failed')) result.set(`${keyword}_suppressed_exception`, NO_TRACEBACK);
    explain(`failed: ${error.message}`);
    result.set('failed', true).set(`${keyword}_result`, error.message);
    return undefined;
  }
}
