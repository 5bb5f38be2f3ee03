import { isTruthy } from '../../../python/compare.js';
import { asDict } from '../../../python/dict.js';
import { TemplateError } from '../../../python/errors.js';
import { wrongType } from '../../../python/signature.js';
import type { Dict, Value } from '../../../python/values.js';
import { defineTest } from '../../define-plugin.js';
import type { Test } from '../../plugin.js';

function resultTest(name: string, holds: (result: Dict) => boolean): Test {
  return defineTest({}, (input) => {
    const result = asDict(input);
    if (!result) throw new TemplateError(`The '${name}' test expects a dictionary`);
    return holds(result);
  });
}

function flag(result: Value, key: string): boolean {
  const dict = asDict(result) ?? wrongType(result, (type) => `'${type}' object has no attribute 'get'`);
  return isTruthy(dict.get(key) ?? false);
}

function hasChanged(result: Dict): boolean {
  const items = result.get('results');
  if (result.has('changed') || !Array.isArray(items)) return flag(result, 'changed');
  if (items.length === 0) throw new TemplateError('list index out of range');
  return items[0] instanceof Map && items.some((item) => flag(item, 'changed'));
}

const changed = resultTest('changed', hasChanged);
const failed = resultTest('failed', (result) => flag(result, 'failed'));
const succeeded = resultTest('failed', (result) => !flag(result, 'failed'));
const skipped = resultTest('skipped', (result) => flag(result, 'skipped'));

export const resultTests: Record<string, Test> = {
  changed,
  change: changed,
  failed,
  failure: failed,
  succeeded,
  success: succeeded,
  successful: succeeded,
  skipped,
  skip: skipped,
  unreachable: resultTest('unreachable', (result) => flag(result, 'unreachable')),
  reachable: resultTest('unreachable', (result) => !flag(result, 'unreachable')),
  // The result of a task that was not async counts as started and finished.
  started: resultTest('started', (result) => !result.has('started') || flag(result, 'started')),
  finished: resultTest('finished', (result) => !result.has('finished') || flag(result, 'finished')),
  timedout: resultTest(
    'timedout',
    (result) => flag(result, 'timedout') && flag(result.get('timedout') ?? null, 'period'),
  ),
};
