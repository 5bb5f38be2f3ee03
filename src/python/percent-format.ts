import { numericValue } from './compare.js';
import { asDict } from './dict.js';
import { TemplateError } from './errors.js';
import { floatText, isNegative } from './float-text.js';
import { asInt, floatToInt, intToFloat } from './numbers.js';
import { pad } from './pad.js';
import { PyRange } from './range.js';
import { escapeCodePoint, pyRepr, pyStr, typeName } from './repr.js';
import { expectInteger, wrongType } from './signature.js';
import { codePointLength, sliceCodePoints } from './strings.js';
import { Marker } from './undefined.js';
import { PyFloat, PyTuple, type Value } from './values.js';

const DIRECTIVE = /%(?:\(([^)]*)\))?([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/gsu;

/** Python's `text % values`. */
export function percentFormat(text: string, values: Value): string {
  const queue = values instanceof PyTuple ? [...values] : [values];
  const next = (): Value => {
    const value = queue.shift();
    if (value === undefined) throw new TemplateError('not enough arguments for format string');
    return value;
  };
  const result = text.replace(
    DIRECTIVE,
    (whole, key: string | undefined, flags: string, width: string, precision: string | undefined, style: string) => {
      if (whole === '%%') return '%';
      if (style === '') throw new TemplateError('incomplete format');
      if (key !== undefined) queue.splice(0, queue.length, entry(values, key));
      const size = width === '*' ? expectInteger(next()) : Number(width);
      const digits =
        precision === '*'
          ? Math.max(0, expectInteger(next()))
          : precision === undefined
            ? undefined
            : Number(precision);
      return convert(next(), style, size < 0 ? `${flags}-` : flags, Math.abs(size), digits);
    },
  );
  // Python spares whatever can be subscripted, since it may have been meant as a mapping.
  const mayBeMapping =
    values instanceof Map ||
    values instanceof PyRange ||
    values instanceof Marker ||
    (Array.isArray(values) && !(values instanceof PyTuple));
  if (queue.length > 0 && !mayBeMapping)
    throw new TemplateError('not all arguments converted during string formatting');
  return result;
}

function entry(values: Value, key: string): Value {
  const dict = asDict(values);
  if (!dict) return wrongType(values, () => 'format requires a mapping');
  const value = dict.get(key);
  if (value === undefined) throw new TemplateError(pyRepr(key));
  return value;
}

export function convertToText(value: Value, style: string): string {
  if (style === 's') return pyStr(value);
  return style === 'r' ? pyRepr(value) : pyRepr(value).replace(/\P{ASCII}/gu, escapeCodePoint);
}

export function characterOf(code: number | bigint): string {
  if (code < 0 || code > 0x10ffff) throw new TemplateError('%c arg not in range(0x110000)');
  return String.fromCodePoint(Number(code));
}

function convert(value: Value, style: string, flags: string, width: number, precision: number | undefined): string {
  const align = flags.includes('-') ? '<' : '>';
  if ('sra'.includes(style)) return pad(sliceCodePoints(convertToText(value, style), 0, precision), width, align);
  if (style === 'c') {
    if (typeof value === 'string' && codePointLength(value) === 1) return pad(value, width, align);
    return pad(characterOf(asInt(value) ?? wrongType(value, () => '%c requires int or char')), width, align);
  }
  const alternate = flags.includes('#');
  let number: number | bigint;
  let [prefix, digits] = ['', ''];
  if ('eEfFgG'.includes(style)) {
    number = intToFloat(numericValue(value) ?? wrongType(value, (type) => `must be real number, not ${type}`));
    digits = floatText(number, style, precision ?? 6, alternate);
  } else if ('diuoxX'.includes(style)) {
    const radix = style === 'o' ? 8 : 'xX'.includes(style) ? 16 : 10;
    const int = radix === 10 && value instanceof PyFloat ? floatToInt(value.value) : asInt(value);
    if (int === undefined && radix !== 10)
      throw new TemplateError(`%${style} format: an integer is required, not ${typeName(value)}`);
    number = BigInt(int ?? wrongType(value, (type) => `%${style} format: a real number is required, not ${type}`));
    digits = pad((number < 0n ? -number : number).toString(radix), precision ?? 0, '>', '0');
    if (style === 'X') digits = digits.toUpperCase();
    if (alternate && radix !== 10) prefix = `0${style}`;
  } else throw new TemplateError(`unsupported format character '${style}'`);
  const lead = (isNegative(number) ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '') + prefix;
  if (flags.includes('0') && align === '>') return lead + pad(digits, width - lead.length, '>', '0');
  return pad(lead + digits, width, align);
}
