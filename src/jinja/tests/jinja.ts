import { UnsupportedError } from '../../model/errors.js';
import { isMapping } from '../../python/access.js';
import { arithmetic } from '../../python/arithmetic.js';
import { numericValue, pyEquals } from '../../python/compare.js';
import { isIterable } from '../../python/iterate.js';
import { isLower, isUpper } from '../../python/letter-case.js';
import { Markup } from '../../python/markup.js';
import type { ComparisonOperator } from '../../python/operators.js';
import { holds } from '../../python/relations.js';
import { pyStr, typeName } from '../../python/repr.js';
import { REQUIRED } from '../../python/signature.js';
import { Absent, CapturedFailure, Undefined } from '../../python/undefined.js';
import { PyFloat, PyObject, type Value } from '../../python/values.js';
import { acceptingUndefined, defineTest } from '../define-plugin.js';
import type { Test } from '../plugin.js';

const simple = (run: (input: Value) => boolean): Test => defineTest({}, run);
const comparing = (operator: ComparisonOperator): Test =>
  defineTest({ other: REQUIRED }, (input, { other }) => holds(operator, input, other));

function isUndefined(input: Value): boolean {
  if (input instanceof CapturedFailure) input.trip();
  return input instanceof Undefined || input instanceof Absent;
}

const pluginExists = (kind: 'filter' | 'test'): Test =>
  defineTest({}, (input, _, context) => typeof input === 'string' && context.hasPlugin(kind, input));

/** Whether Python shares two equal strings or numbers depends on where each came from. */
function isSameObject(input: Value, other: Value): boolean {
  const isScalar = /^(str|int|float)$/.test(typeName(input));
  if (!isScalar || typeName(input) !== typeName(other) || !pyEquals(input, other)) return input === other;
  throw new UnsupportedError('"sameas" is not supported for equal strings or numbers', { fix: 'Use ==.' });
}

export const jinjaTests: Record<string, Test> = {
  '!=': comparing('!='),
  '<': comparing('<'),
  '<=': comparing('<='),
  '==': comparing('=='),
  '>': comparing('>'),
  '>=': comparing('>='),
  boolean: simple((input) => typeof input === 'boolean'),
  callable: simple((input) => input instanceof PyObject && input.call !== undefined),
  defined: acceptingUndefined(simple((input) => !isUndefined(input))),
  divisibleby: defineTest({ num: REQUIRED }, (input, { num }) => pyEquals(arithmetic('%', input, num), 0)),
  eq: comparing('=='),
  equalto: comparing('=='),
  escaped: simple((input) => input instanceof Markup),
  even: simple((input) => pyEquals(arithmetic('%', input, 2), 0)),
  false: simple((input) => input === false),
  filter: pluginExists('filter'),
  float: simple((input) => input instanceof PyFloat),
  ge: comparing('>='),
  greaterthan: comparing('>'),
  gt: comparing('>'),
  in: defineTest({ seq: REQUIRED }, (input, { seq }) => holds('in', input, seq)),
  integer: simple((input) => typeof input === 'number' || typeof input === 'bigint'),
  iterable: simple(isIterable),
  le: comparing('<='),
  lessthan: comparing('<'),
  lower: simple((input) => isLower(pyStr(input))),
  lt: comparing('<'),
  mapping: simple(isMapping),
  ne: comparing('!='),
  none: simple((input) => input === null),
  number: simple((input) => numericValue(input) !== undefined),
  odd: simple((input) => pyEquals(arithmetic('%', input, 2), 1)),
  sameas: defineTest({ other: REQUIRED }, (input, { other }) => isSameObject(input, other)),
  sequence: simple((input) => isIterable(input) && (!(input instanceof PyObject) || input.length !== undefined)),
  string: simple((input) => typeof input === 'string'),
  test: pluginExists('test'),
  true: simple((input) => input === true),
  undefined: acceptingUndefined(simple(isUndefined)),
  upper: simple((input) => isUpper(pyStr(input))),
};
