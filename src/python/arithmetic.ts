import { numericValue } from './compare.js';
import { TemplateError } from './errors.js';
import { floatPower } from './float-power.js';
import { guardMarkers } from './lazy.js';
import { checkItemCount, checkTextLength, limitError, MAX_INTEGER_BITS } from './limits.js';
import { asLiteral, isLiteral } from './literals.js';
import { Markup, withoutMarkup } from './markup.js';
import { asInt, type Int, intToFloat, normalizeInt } from './numbers.js';
import type { ArithmeticOperator } from './operators.js';
import { percentFormat } from './percent-format.js';
import { typeName } from './repr.js';
import { wrongType } from './signature.js';
import { Marker } from './undefined.js';
import { PyFloat, PyObject, PyTuple, tuple, type Value } from './values.js';

export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value): Value {
  const [a, b] = [numericValue(left), numericValue(right)];
  if (a !== undefined && b !== undefined) {
    const isFloat = left instanceof PyFloat || right instanceof PyFloat;
    return isFloat ? new PyFloat(onFloats(operator, intToFloat(a), intToFloat(b))) : onInts(operator, a, b);
  }
  if (operator === '%' && typeof left === 'string') return percentFormat(left, withoutMarkup(right));
  const result =
    (left instanceof PyObject ? left.operate?.(operator, right, false) : undefined) ??
    (right instanceof PyObject && !((operator === '+' || operator === '*') && isSharedList(left))
      ? right.operate?.(operator, left, true)
      : undefined) ??
    (operator === '+' ? concatenate(left, right) : undefined) ??
    (operator === '*' ? (repeat(left, right) ?? repeat(right, left)) : undefined);
  if (result !== undefined) return result;
  const [leftType, rightType] = [typeName(left), typeName(right)];
  if (operator === '+' && (typeof left === 'string' || Array.isArray(left))) {
    throw new TemplateError(`can only concatenate ${leftType} (not "${rightType}") to ${leftType}`);
  }
  throw new TemplateError(`unsupported operand type(s) for ${operator}: '${leftType}' and '${rightType}'`);
}

export function applySign(operator: '+' | '-', operand: Value): Value {
  if (operand instanceof PyFloat) return operator === '-' ? new PyFloat(-operand.value) : operand;
  const int = asInt(operand);
  if (int !== undefined) return operator === '-' && int !== 0 ? -int : int;
  const scalable = operand instanceof PyObject && !(operand instanceof Marker) && operand.typeName === 'timedelta';
  if (scalable) return arithmetic('*', operand, operator === '-' ? -1 : 1);
  return wrongType(operand, (type) => `bad operand type for unary ${operator}: '${type}'`);
}

/** Such a list refuses what is not a list without asking it, so that even an undefined value is a type error. */
function isSharedList(value: Value): boolean {
  return Array.isArray(value) && !(value instanceof PyTuple) && !isLiteral(value);
}

function concatenate(left: Value, right: Value): Value | undefined {
  if (typeof left === 'string' && typeof right === 'string') {
    checkTextLength(left.length + right.length);
    return left + right;
  }
  if (!Array.isArray(left) || !Array.isArray(right)) return undefined;
  if (left instanceof PyTuple !== right instanceof PyTuple) return undefined;
  checkItemCount(left.length + right.length);
  return sameKind(isLiteral(left) ? right : left, [...left, ...right]);
}

export function sameKind(model: Value[], items: Value[]): Value {
  if (model instanceof PyTuple) return tuple(items);
  return isLiteral(model) ? asLiteral(guardMarkers(items)) : guardMarkers(items);
}

function repeat(sequence: Value, times: Value): Value | undefined {
  if (sequence instanceof Markup) return new Markup(String(repeat(sequence.text, times)));
  if (typeof sequence !== 'string' && !Array.isArray(sequence)) return undefined;
  if (times instanceof Marker)
    throw new TemplateError(`'${times.typeName}' object cannot be interpreted as an integer`);
  const int = asInt(times) ?? wrongType(times, (type) => `can't multiply sequence by non-int of type '${type}'`);
  const count = sequence.length === 0 ? 0 : Math.max(0, Number(int));
  if (typeof sequence === 'string') {
    checkTextLength(sequence.length * count);
    return sequence.repeat(count);
  }
  const length = sequence.length * count;
  checkItemCount(length);
  return sameKind(
    sequence,
    Array.from({ length }, (_, index) => sequence[index % sequence.length] ?? null),
  );
}

const bitLength = (value: bigint): number => (value < 0n ? -value : value).toString(16).length * 4;

function checkBits(bits: number): void {
  if (bits > MAX_INTEGER_BITS) throw limitError('An integer in a template', MAX_INTEGER_BITS, 'bits');
}

function onInts(operator: ArithmeticOperator, left: Int, right: Int): Value {
  if (typeof left === 'number' && typeof right === 'number' && (operator === '+' || operator === '-')) {
    const result = operator === '+' ? left + right : left - right;
    if (Number.isSafeInteger(result)) return result;
  }
  const [a, b] = [BigInt(left), BigInt(right)];
  switch (operator) {
    case '+':
      return normalizeInt(a + b);
    case '-':
      return normalizeInt(a - b);
    case '*':
      checkBits(bitLength(a) + bitLength(b));
      return normalizeInt(a * b);
    case '/':
      if (b === 0n) throw new TemplateError('division by zero');
      return new PyFloat(typeof left === 'number' && typeof right === 'number' ? left / right : divideLarge(a, b));
    case '**':
      if (b < 0n) return new PyFloat(floatPower(intToFloat(left), intToFloat(right)));
      if (a >= -1n && a <= 1n) return Number(a ** (b === 0n ? 0n : 2n + (b % 2n)));
      checkBits(Math.min(Math.log2(Math.abs(Number(a))), bitLength(a)) * Number(b));
      return normalizeInt(a ** b);
    default: {
      if (b === 0n) throw new TemplateError(`integer ${operator === '%' ? '' : 'division or '}modulo by zero`);
      const remainder = ((a % b) + b) % b;
      return normalizeInt(operator === '%' ? remainder : (a - remainder) / b);
    }
  }
}

/** Rounds once, where turning each side into a float first would round three times. */
function divideLarge(a: bigint, b: bigint): number {
  const [top, bottom] = [a < 0n ? -a : a, b < 0n ? -b : b];
  const shift = 72 - bitLength(top) + bitLength(bottom);
  const [numerator, denominator] = shift > 0 ? [top << BigInt(shift), bottom] : [top, bottom << BigInt(-shift)];
  const quotient = (numerator / denominator) | (numerator % denominator === 0n ? 0n : 1n);
  const half = Math.trunc(shift / 2);
  const size = Number(quotient) * 2 ** -half * 2 ** (half - shift);
  if (!Number.isFinite(size)) throw new TemplateError('integer division result too large for a float');
  return a < 0n !== b < 0n ? -size : size;
}

function onFloats(operator: ArithmeticOperator, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '**') return floatPower(a, b);
  if (b === 0) {
    throw new TemplateError(
      operator === '%' ? 'float modulo' : `float ${operator === '//' ? 'floor ' : ''}division by zero`,
    );
  }
  if (operator === '/') return a / b;
  const truncated = a % b;
  const wraps = truncated !== 0 && truncated < 0 !== b < 0;
  if (operator === '%') return truncated === 0 ? 0 * Math.sign(b) : wraps ? truncated + b : truncated;
  const quotient = Math.round((a - truncated) / b) - Number(wraps);
  return quotient === 0 ? 0 * (a / b) : quotient;
}
