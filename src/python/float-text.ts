import { limitError } from './limits.js';
import { scaleToInteger } from './numbers.js';

const MAX_PRECISION = 10_000;

function fixed(size: number, places: number, keepPoint: boolean): string {
  const digits = scaleToInteger(size, places)
    .toString()
    .padStart(places + 1, '0');
  return places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits + (keepPoint ? '.' : '');
}

function significant(size: number, count: number): { digits: string; exponent: number } {
  if (size === 0) return { digits: '0'.repeat(count), exponent: 0 };
  for (let exponent = Math.floor(Math.log10(size)) - 1; ; exponent++) {
    const digits = scaleToInteger(size, count - 1 - exponent).toString();
    if (digits.length <= count) return { digits, exponent };
  }
}

function scientific(size: number, places: number, keepPoint: boolean): string {
  const { digits, exponent } = significant(size, places + 1);
  const point = places > 0 || keepPoint ? '.' : '';
  return `${digits[0]}${point}${digits.slice(1)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function general(size: number, precision: number, alternate: boolean, needsFraction: boolean): string {
  const count = Math.max(1, precision);
  const { exponent } = significant(size, count);
  const isFixed = exponent >= -4 && exponent < count - Number(needsFraction);
  const text = isFixed ? fixed(size, count - 1 - exponent, alternate) : scientific(size, count - 1, alternate);
  const trimmed = alternate ? text : text.replace(/(?:\.0*|(\.\d*[1-9])0*)(?=e|$)/, '$1');
  return needsFraction && /^\d+$/.test(trimmed) ? `${trimmed}.0` : trimmed;
}

/** A float without its sign, in the style `e`, `f` or `g`, either case. The empty style is `format`'s default. */
export function floatText(value: number, style: string, precision: number, alternate: boolean): string {
  if (precision > MAX_PRECISION) throw limitError('The precision of a number', MAX_PRECISION, 'digits');
  const [size, lower] = [Math.abs(value), style.toLowerCase()];
  let text: string;
  if (!Number.isFinite(size)) text = Number.isNaN(size) ? 'nan' : 'inf';
  else if (lower === 'f') text = fixed(size, precision, alternate);
  else if (lower === 'e') text = scientific(size, precision, alternate);
  else text = general(size, precision, alternate, style === '');
  return style === lower ? text : text.toUpperCase();
}

export function isNegative(value: number | bigint): boolean {
  return value < 0 || Object.is(value, -0);
}
