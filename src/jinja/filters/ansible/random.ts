import { isTruthy, pyEquals } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { isIterable, toList } from '../../../python/iterate.js';
import { asInt, normalizeInt, pyInt } from '../../../python/numbers.js';
import type { Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { itemsOf } from './lists.js';
import { Twister } from './twister.js';

function whole(value: Value, fallback: bigint): bigint {
  if (!isTruthy(value)) return fallback;
  if (!pyEquals(pyInt(value), value)) throw new TemplateError('non-integer argument for randrange()');
  return BigInt(pyInt(value));
}

const random = defineFilter({ start: null, step: null, seed: null }, (input, { start, step, seed }) => {
  const twister = new Twister(seed);
  const end = asInt(input);
  if (end !== undefined) {
    const [first, stride] = [whole(start, 0n), whole(step, 1n)];
    const count = (BigInt(end) - first + stride + (stride > 0n ? -1n : 1n)) / stride;
    if (count <= 0n) throw new TemplateError('empty range for randrange()');
    return normalizeInt(first + stride * twister.below(count));
  }
  if (!isIterable(input)) throw new TemplateError('random can only be used on sequences and integers');
  if (isTruthy(start) || isTruthy(step)) throw new TemplateError('start and step can only be used with integer values');
  if (!(input instanceof Map)) return twister.choice(toList(input));
  const byPosition = input.get(twister.choice(toList(input).map((_, at) => at)));
  if (byPosition === undefined) throw new TemplateError('random cannot choose from a dictionary');
  return byPosition;
});

const shuffle = defineFilter({ seed: null }, (input, { seed }) =>
  isIterable(input) ? new Twister(isTruthy(seed) ? seed : null).shuffle(itemsOf(input)) : input,
);

export const randomFilters: Record<string, Filter> = { random, shuffle };
