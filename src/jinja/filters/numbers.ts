import { applySign, arithmetic } from '../../python/arithmetic.js';
import { PyBytes } from '../../python/bytes.js';
import { isTruthy, numericValue, pyCompare } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import {
  asInt,
  divideToEven,
  floatToInt,
  type Int,
  intToFloat,
  normalizeInt,
  parseFloatText,
  parseInteger,
  pyFloat,
  roundFloat,
} from '../../python/numbers.js';
import { percentFormat } from '../../python/percent-format.js';
import { typeName } from '../../python/repr.js';
import { expectInteger, wrongType } from '../../python/signature.js';
import { Absent } from '../../python/undefined.js';
import { PyFloat, type Value } from '../../python/values.js';
import { defineFilter } from '../define-plugin.js';
import type { Filter } from '../plugin.js';

function looseFloat(input: Value): number | bigint | undefined {
  if (input instanceof Absent) input.fail();
  if (input instanceof PyBytes) return parseFloatText(input.data.toString('latin1'));
  return typeof input === 'string' ? parseFloatText(input) : numericValue(input);
}

function looseInt(input: Value, base: Value): Int | undefined {
  const exact = typeof input === 'string' ? parseInteger(input, Number(asInt(base) ?? -1)) : asInt(input);
  if (exact !== undefined) return exact;
  const float = Number(looseFloat(input));
  return Number.isFinite(float) || (input instanceof PyFloat && !Number.isNaN(float)) ? floatToInt(float) : undefined;
}

function roundToEven(input: Value, precision: Value): Value {
  if (input instanceof PyFloat) {
    return precision === null
      ? floatToInt(roundFloat(input.value, 0))
      : new PyFloat(roundFloat(input.value, expectInteger(precision)));
  }
  const int = asInt(input) ?? wrongType(input, (type) => `type ${type} doesn't define __round__ method`);
  const places = expectInteger(precision ?? 0);
  if (places >= 0) return int;
  const unit = BigInt(asInt(arithmetic('**', 10, -places)) ?? 1);
  const sign = int < 0 ? -1n : 1n;
  return normalizeInt(sign * divideToEven(sign * BigInt(int), unit) * unit);
}

function fileSize(bytes: number, binary: boolean): string {
  const base = binary ? 1024 : 1000;
  if (bytes === 1) return '1 Byte';
  if (bytes < base) return `${floatToInt(bytes)} Bytes`;
  let power = 1;
  while (power < 8 && !(bytes < base ** (power + 1))) power++;
  const letter = (binary ? 'KMGTPEZY' : 'kMGTPEZY').charAt(power - 1);
  return `${percentFormat('%.1f', new PyFloat((base * bytes) / base ** (power + 1)))} ${letter}${binary ? 'iB' : 'B'}`;
}

export const numberFilters: Record<string, Filter> = {
  abs: defineFilter({}, (input) => {
    if (input instanceof PyFloat) return new PyFloat(Math.abs(input.value));
    if (typeName(input) === 'timedelta')
      return applySign(pyCompare(input, applySign('-', input)) < 0 ? '-' : '+', input);
    const int = asInt(input) ?? wrongType(input, (type) => `bad operand type for abs(): '${type}'`);
    return int < 0 ? -int : int;
  }),
  filesizeformat: defineFilter({ binary: false }, (input, { binary }) => fileSize(pyFloat(input), isTruthy(binary))),
  float: defineFilter({ default: new PyFloat(0) }, (input, { default: fallback }) => {
    const number = looseFloat(input);
    return number === undefined ? fallback : new PyFloat(intToFloat(number));
  }),
  int: defineFilter(
    { default: 0, base: 10 },
    (input, { default: fallback, base }) => looseInt(input, base) ?? fallback,
  ),
  round: defineFilter({ precision: 0, method: 'common' }, (input, { precision, method }) => {
    if (method === 'common') return roundToEven(input, precision);
    if (method !== 'ceil' && method !== 'floor') throw new TemplateError('method must be common, ceil or floor');
    const scale = arithmetic('**', 10, precision);
    const scaled = arithmetic('*', input, scale);
    return arithmetic('/', scaled instanceof PyFloat ? floatToInt(Math[method](scaled.value)) : scaled, scale);
  }),
};
