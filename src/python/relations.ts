import { PyBytes } from './bytes.js';
import { pyCompare, pyEquals } from './compare.js';
import { dictHas } from './dict.js';
import { TemplateError } from './errors.js';
import { isIterable, iterate } from './iterate.js';
import type { ComparisonOperator } from './operators.js';
import { PyRange } from './range.js';
import { typeName } from './repr.js';
import { wrongType } from './signature.js';
import { PyObject, type Value } from './values.js';

/** Python's `item in container`. */
function contains(container: Value, item: Value): boolean {
  if (typeof container === 'string') {
    if (typeof item === 'string') return container.includes(item);
    throw new TemplateError(`'in <string>' requires string as left operand, not ${typeName(item)}`);
  }
  if (container instanceof Map) return dictHas(container, item);
  if (container instanceof PyRange && !(item instanceof PyObject)) return container.indexOf(item) >= 0;
  if (container instanceof PyBytes && typeof item !== 'number') {
    if (item instanceof PyBytes) return container.data.includes(item.data);
    wrongType(item, (type) => `a bytes-like object is required, not '${type}'`);
  }
  if (!isIterable(container)) wrongType(container, (type) => `argument of type '${type}' is not iterable`);
  for (const candidate of iterate(container)) if (pyEquals(candidate, item)) return true;
  return false;
}

export function holds(operator: ComparisonOperator, left: Value, right: Value): boolean {
  switch (operator) {
    case '==':
      return pyEquals(left, right);
    case '!=':
      return !pyEquals(left, right);
    case 'in':
      return contains(right, left);
    case 'not in':
      return !contains(right, left);
    case '<':
      return pyCompare(left, right, operator) < 0;
    case '<=':
      return pyCompare(left, right, operator) <= 0;
    case '>':
      return pyCompare(left, right, operator) > 0;
    case '>=':
      return pyCompare(left, right, operator) >= 0;
  }
}
