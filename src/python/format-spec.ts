import { TemplateError } from './errors.js';
import { floatText, isNegative } from './float-text.js';
import { checkTextLength } from './limits.js';
import { asInt, intToFloat } from './numbers.js';
import { pad } from './pad.js';
import { characterOf } from './percent-format.js';
import { pyStr, reprFloat, typeName } from './repr.js';
import { wrongType } from './signature.js';
import { sliceCodePoints } from './strings.js';
import { PyFloat, PyObject, type Value } from './values.js';

const SPEC =
  /^(?:(?<fill>.)?(?<align>[<>=^]))?(?<sign>[-+ ])?(?<positiveZero>z)?(?<alternate>#)?(?<zero>0)?(?<width>\d+)?(?<grouping>[,_])?(?:\.(?<precision>\d+))?(?<style>.)?$/su;

type Spec = Record<string, string | undefined>;

const RADIXES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16, d: 10, n: 10, c: 10 };

/** Python's `format(value, spec)`. */
export function formatValue(value: Value, text: string): string {
  if (text === '') return pyStr(value);
  if (value instanceof PyObject) {
    const strftime = value.attribute?.('strftime');
    if (strftime instanceof PyObject && strftime.call) return pyStr(strftime.call([text], new Map()));
  }
  const int = asInt(value);
  if (typeof value !== 'string' && int === undefined && !(value instanceof PyFloat)) {
    wrongType(value, (type) => `unsupported format string passed to ${type}.__format__`);
  }
  const spec = SPEC.exec(text)?.groups;
  const result = spec && formatBySpec(value, spec);
  if (result === undefined)
    throw new TemplateError(`Invalid format specifier '${text}' for object of type '${typeName(value)}'`);
  return result;
}

function formatBySpec(value: Value, spec: Spec): string | undefined {
  if (typeof value === 'string') return formatString(value, spec);
  if (spec.grouping && /[nc]/.test(spec.style ?? '')) return undefined;
  if (value instanceof PyFloat) return formatFloat(value.value, spec);
  const int = BigInt(asInt(value) ?? 0);
  return RADIXES[spec.style ?? 'd'] ? formatInt(int, spec) : formatFloat(intToFloat(int), spec);
}

function formatString(text: string, spec: Spec): string | undefined {
  if ((spec.style ?? 's') !== 's' || spec.align === '=') return undefined;
  if (spec.sign || spec.alternate || spec.grouping || spec.positiveZero) return undefined;
  const kept = sliceCodePoints(text, 0, spec.precision === undefined ? undefined : Number(spec.precision));
  return pad(kept, Number(spec.width ?? 0), spec.align ?? '<', spec.fill ?? spec.zero);
}

function formatInt(int: bigint, spec: Spec): string | undefined {
  const { style = 'd' } = spec;
  const radix = RADIXES[style] ?? 10;
  if (spec.precision || spec.positiveZero || (spec.grouping === ',' && radix !== 10)) return undefined;
  if (style === 'c') return spec.sign || spec.alternate ? undefined : layOut(false, '', '', characterOf(int), spec, 3);
  const digits = (int < 0n ? -int : int).toString(radix);
  const prefix = spec.alternate && radix !== 10 ? `0${style}` : '';
  return layOut(int < 0n, prefix, style === 'X' ? digits.toUpperCase() : digits, '', spec, radix === 10 ? 3 : 4);
}

function formatFloat(value: number, spec: Spec): string | undefined {
  const { style = '' } = spec;
  if (!'eEfFgGn%'.includes(style)) return undefined;
  const [precision, alternate] = [Number(spec.precision ?? 6), spec.alternate !== undefined];
  let text: string;
  if (style === '%') text = `${floatText(value * 100, 'f', precision, alternate)}%`;
  else if (style === '' && spec.precision === undefined) text = reprFloat(Math.abs(value));
  else text = floatText(value, style === 'n' ? 'g' : style, precision, alternate);
  const whole = /^\d*/.exec(text)?.[0] ?? '';
  const negative = isNegative(value) && !(spec.positiveZero && /^[0.]+(?:[eE%]|$)/.test(text));
  return layOut(negative, '', whole, text.slice(whole.length), spec, 3);
}

function layOut(negative: boolean, prefix: string, whole: string, rest: string, spec: Spec, groupSize: number): string {
  const [width, fill] = [Number(spec.width ?? 0), spec.fill ?? spec.zero ?? ' '];
  checkTextLength(width);
  const align = spec.align ?? (spec.zero ? '=' : '>');
  const lead = (negative ? '-' : (spec.sign ?? '').replace('-', '')) + prefix;
  let digits = whole;
  if (spec.grouping && whole !== '') {
    // Zeros that pad are grouped too.
    const room = align === '=' && fill === '0' ? width - lead.length - rest.length : 0;
    const padded = whole.padStart(room - Math.floor((room - 1) / (groupSize + 1)), '0');
    digits = Array.from(padded, (digit, index) =>
      index > 0 && (padded.length - index) % groupSize === 0 ? spec.grouping + digit : digit,
    ).join('');
  }
  return align === '='
    ? lead + pad(digits + rest, width - lead.length, '>', fill)
    : pad(lead + digits + rest, width, align, fill);
}
