import { toBoolean } from '../../../python/boolean.js';
import { isTruthy } from '../../../python/compare.js';
import { toList } from '../../../python/iterate.js';
import { REQUIRED } from '../../../python/signature.js';
import { PyFloat, type Value } from '../../../python/values.js';
import { defineTest } from '../../define-plugin.js';
import { isSubset } from '../../filters/ansible/sets.js';
import type { Test } from '../../plugin.js';
import { ciphertextOf } from '../../vault-mark.js';

function truthy(input: Value, { convert_bool }: { convert_bool: Value }): boolean {
  return (isTruthy(convert_bool) ? toBoolean(input) : undefined) ?? isTruthy(input);
}

const subset = defineTest({ b: REQUIRED }, (input, { b }) => isSubset(input, b));
const superset = defineTest({ b: REQUIRED }, (input, { b }) => isSubset(b, input));
const nan = defineTest({}, (input) => input instanceof PyFloat && Number.isNaN(input.value));

export const valueTests: Record<string, Test> = {
  all: defineTest({}, (input) => toList(input).every(isTruthy)),
  any: defineTest({}, (input) => toList(input).some(isTruthy)),
  contains: defineTest({ value: REQUIRED }, (input, { value }, context) =>
    context.callTest('in', value, [input], new Map()),
  ),
  subset,
  issubset: subset,
  superset,
  issuperset: superset,
  nan,
  isnan: nan,
  truthy: defineTest({ convert_bool: false }, truthy),
  falsy: defineTest({ convert_bool: false }, (input, options) => !truthy(input, options)),
  vault_encrypted: defineTest(
    {},
    (input, _, { templar }) => typeof input === 'string' && ciphertextOf(input, templar.host) !== undefined,
  ),
};
