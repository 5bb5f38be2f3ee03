import { isTruthy, numericValue } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr, typeName } from '../../../python/repr.js';
import { REQUIRED } from '../../../python/signature.js';
import { Undefined } from '../../../python/undefined.js';
import type { Value } from '../../../python/values.js';
import { acceptingUndefined, defineFilter } from '../../define-plugin.js';
import { noteDeprecated } from '../../deprecations.js';
import type { Filter } from '../../plugin.js';

const TRUE_WORDS = new Set(['yes', 'on', 'true', '1']);

const isBooleanWord = (input: Value): boolean =>
  typeof input === 'string'
    ? /^(true|false|yes|no|on|off|1|0)$/i.test(input)
    : typeof input === 'boolean' || input === 0 || input === 1;

export const logicFilters: Record<string, Filter> = {
  bool: defineFilter({}, (input) => {
    if (!isBooleanWord(input)) noteDeprecated({ kind: 'bool-of-other-value' });
    return typeof input === 'string' ? TRUE_WORDS.has(input.toLowerCase()) : numericValue(input) === 1;
  }),
  mandatory: acceptingUndefined(
    defineFilter({ msg: null }, (input, { msg }) => {
      if (!(input instanceof Undefined)) return input;
      const name = /('[^']*')(?: is undefined)?$/.exec(input.message)?.[1];
      throw new TemplateError(msg === null ? `Mandatory variable ${name ? `${name} ` : ''}not defined.` : pyStr(msg));
    }),
  ),
  ternary: acceptingUndefined(
    defineFilter(
      { true_val: REQUIRED, false_val: REQUIRED, none_val: null },
      (input, { true_val, false_val, none_val }) => {
        if (input === null && none_val !== null) return none_val;
        return isTruthy(input) ? true_val : false_val;
      },
    ),
  ),
  type_debug: acceptingUndefined(defineFilter({}, (input) => typeName(input))),
};
