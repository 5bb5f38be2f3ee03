import { numericValue } from './compare.js';
import { TemplateError } from './errors.js';
import { MAX_DECIMAL_DIGITS } from './limits.js';
import { pyRepr } from './repr.js';
import { wrongType } from './signature.js';
import { pyStrip } from './strings.js';
import { PyFloat, type Value } from './values.js';

export type Int = number | bigint;

/** An int in its one form: a number where that is exact. */
export function normalizeInt(value: bigint): Int {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function asInt(value: Value): Int | undefined {
  return value instanceof PyFloat ? undefined : numericValue(value);
}

export function floatToInt(value: number): Int {
  if (Number.isNaN(value)) throw new TemplateError('cannot convert float NaN to integer');
  if (!Number.isFinite(value)) throw new TemplateError('cannot convert float infinity to integer');
  return normalizeInt(BigInt(Math.trunc(value)));
}

export function intToFloat(value: Int): number {
  const number = Number(value);
  if (typeof value === 'bigint' && !Number.isFinite(number))
    throw new TemplateError('int too large to convert to float');
  return number;
}

/** Unicode lays out each script's digits as runs of ten, from zero. */
function asciiDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0) ?? 0;
    let first = code;
    while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
    return String((code - first) % 10);
  });
}

const PREFIX_BASES: Record<string, number> = { '0x': 16, '0o': 8, '0b': 2 };

/** Python's `int(text, base)`; undefined where that raises. */
export function parseInteger(text: string, base = 10): Int | undefined {
  const signed = asciiDigits(pyStrip(text)).toLowerCase();
  let digits = signed.replace(/^[+-]/, '');
  const prefixBase = /^0[xob]/.test(digits) ? PREFIX_BASES[digits.slice(0, 2)] : undefined;
  if (prefixBase !== undefined && (base === 0 || base === prefixBase)) digits = digits.slice(2).replace(/^_/, '');
  else if (base === 0 && /^0[0_]*[1-9]/.test(digits)) return undefined;
  const radix = base === 0 ? (prefixBase ?? 10) : base;
  if (radix < 2 || radix > 36 || !/^[0-9a-z]+(?:_[0-9a-z]+)*$/.test(digits)) return undefined;
  digits = digits.replaceAll('_', '');
  if (digits.length > MAX_DECIMAL_DIGITS && (radix & (radix - 1)) !== 0) return undefined;
  let total = 0n;
  for (const character of digits) {
    const digit = Number.parseInt(character, 36);
    if (digit >= radix) return undefined;
    total = total * BigInt(radix) + BigInt(digit);
  }
  return normalizeInt(signed.startsWith('-') ? -total : total);
}

/** Python's `float(text)`; undefined where that raises. */
export function parseFloatText(text: string): number | undefined {
  const plain = asciiDigits(pyStrip(text))
    .toLowerCase()
    .replace(/(?<=\d)_(?=\d)/g, '');
  if (/^[+-]?inf(?:inity)?$/.test(plain)) return plain.startsWith('-') ? -Infinity : Infinity;
  if (/^[+-]?nan$/.test(plain)) return Number.NaN;
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/.test(plain) ? Number(plain) : undefined;
}

/** Python's `int()`. */
export function pyInt(value: Value): Int {
  if (value instanceof PyFloat) return floatToInt(value.value);
  const result = typeof value === 'string' ? parseInteger(value) : asInt(value);
  if (result !== undefined) return result;
  if (typeof value === 'string') throw new TemplateError(`invalid literal for int() with base 10: ${pyRepr(value)}`);
  return wrongType(
    value,
    (type) => `int() argument must be a string, a bytes-like object or a real number, not '${type}'`,
  );
}

/** Python's `float()`, as a bare number. */
export function pyFloat(value: Value): number {
  const result = typeof value === 'string' ? parseFloatText(value) : numericValue(value);
  if (result !== undefined) return intToFloat(result);
  if (typeof value === 'string') throw new TemplateError(`could not convert string to float: ${pyRepr(value)}`);
  return wrongType(value, (type) => `float() argument must be a string or a real number, not '${type}'`);
}

/** A finite float's size as an exact fraction. */
export function exactFraction(value: number): [numerator: bigint, denominator: bigint] {
  let [scaled, denominator] = [Math.abs(value), 1n];
  while (!Number.isInteger(scaled)) [scaled, denominator] = [scaled * 2, denominator * 2n];
  return [BigInt(scaled), denominator];
}

/** The nearest whole number to a fraction that is not negative, with ties going to the even one. */
export function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const [quotient, twice] = [numerator / denominator, (numerator % denominator) * 2n];
  return twice > denominator || (twice === denominator && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The size of a finite float times ten to the `places`, rounded exactly. */
export function scaleToInteger(value: number, places: number): bigint {
  const [numerator, denominator] = exactFraction(value);
  const scale = 10n ** BigInt(Math.abs(places));
  return places >= 0 ? divideToEven(numerator * scale, denominator) : divideToEven(numerator, denominator * scale);
}

/** Python's `round(value, places)` for a float. */
export function roundFloat(value: number, places: number): number {
  if (!Number.isFinite(value) || value === 0 || places > 330) return value;
  return Math.sign(value) * (places < -310 ? 0 : Number(`${scaleToInteger(value, places)}e${-places}`));
}
