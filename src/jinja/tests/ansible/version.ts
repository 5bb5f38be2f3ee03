import { isTruthy, pyCompare } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { REQUIRED } from '../../../python/signature.js';
import type { Value } from '../../../python/values.js';
import { defineTest } from '../../define-plugin.js';
import { asText } from '../../filters/ansible/arguments.js';
import { VERSION_SCHEMES } from './version-schemes.js';

const COMPARISONS: [names: Value[], holds: (order: number) => boolean][] = [
  [['==', '=', 'eq'], (order) => order === 0],
  [['<', 'lt'], (order) => order < 0],
  [['<=', 'le'], (order) => order <= 0],
  [['>', 'gt'], (order) => order > 0],
  [['>=', 'ge'], (order) => order >= 0],
  [['!=', '<>', 'ne'], (order) => order !== 0],
];

const listed = (names: Iterable<Value>) => Array.from(names, (name) => `'${pyStr(name)}'`).join(', ');

export const version = defineTest(
  { version: REQUIRED, operator: 'eq', strict: null, version_type: null },
  (input, { version: other, operator, strict, version_type }) => {
    if (strict !== null && version_type !== null)
      throw new TemplateError("Cannot specify both 'strict' and 'version_type'");
    if (!isTruthy(input)) throw new TemplateError('Input version value cannot be empty');
    if (!isTruthy(other)) throw new TemplateError('Version parameter to compare against cannot be empty');
    const keyOf = VERSION_SCHEMES.get(isTruthy(strict) ? 'strict' : isTruthy(version_type) ? version_type : 'loose');
    if (!keyOf)
      throw new TemplateError(
        `Invalid version type (${pyStr(version_type)}). Must be one of ${listed(VERSION_SCHEMES.keys())}`,
      );
    const holds = COMPARISONS.find(([names]) => names.includes(operator))?.[1];
    if (!holds) {
      throw new TemplateError(
        `Invalid operator type (${pyStr(operator)}). Must be one of ${listed(COMPARISONS.flatMap(([names]) => names))}`,
      );
    }
    const [left, right] = [asText(input), asText(other)];
    try {
      return holds(pyCompare(keyOf(left), keyOf(right)));
    } catch (error) {
      throw error instanceof TemplateError ? new TemplateError(`Version comparison failed: ${error.message}`) : error;
    }
  },
);
