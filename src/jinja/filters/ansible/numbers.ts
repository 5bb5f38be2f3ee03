import { isTruthy, numericValue } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { floatToInt, intToFloat, pyFloat, roundFloat } from '../../../python/numbers.js';
import { percentFormat } from '../../../python/percent-format.js';
import { pyStr } from '../../../python/repr.js';
import { expectString, REQUIRED, wrongType } from '../../../python/signature.js';
import { PyFloat, type Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { realPlugin } from '../../real-plugin.js';

const UNIT_LETTERS = 'BKMGTPEZY';
const UNIT_PREFIXES = ['', 'kilo', 'mega', 'giga', 'tera', 'peta', 'exa', 'zetta', 'yotta'];

function real(value: Value): number {
  return intToFloat(numericValue(value) ?? wrongType(value, (type) => `must be real number, not ${type}`));
}

function positive(value: Value): number {
  const number = real(value);
  if (number <= 0) throw new TemplateError('math domain error');
  return number;
}

function divide(top: number, bottom: number): number {
  if (bottom === 0) throw new TemplateError('float division by zero');
  return top / bottom;
}

function power(base: number, exponent: number): PyFloat {
  const result = exponent === 0.5 ? Math.sqrt(base) : base ** exponent;
  if (Number.isFinite(base) && Number.isFinite(exponent) && !Number.isFinite(result)) {
    throw new TemplateError(Number.isNaN(result) || base === 0 ? 'math domain error' : 'math range error');
  }
  // V8's power can be one bit off even where the exact answer is a whole number.
  if (Number.isInteger(base) && Number.isInteger(exponent) && exponent >= 0 && exponent < 1024) {
    return new PyFloat(Number(BigInt(base) ** BigInt(exponent)));
  }
  return new PyFloat(result);
}

const humanReadable = defineFilter({ isbits: false, unit: null }, (input, { isbits, unit }) => {
  const size = real(input);
  const letter = unit === null ? undefined : expectString(unit).toUpperCase();
  const rank = Math.max(
    0,
    [...UNIT_LETTERS].findLastIndex((each, at) => (letter === undefined ? size >= 1024 ** at : letter === each)),
  );
  const base = isTruthy(isbits) ? 'bits' : 'Bytes';
  return `${percentFormat('%.2f', new PyFloat(size / 1024 ** rank))} ${rank === 0 ? base : UNIT_LETTERS.charAt(rank) + base.charAt(0)}`;
});

const humanToBytes = defineFilter({ default_unit: null, isbits: false }, (input, { default_unit, isbits }) => {
  const fail = () => new TemplateError(`human_to_bytes() can't interpret the input: ${pyStr(input)}`);
  const found = /^(\d*\.?\d+)(?:\s*([A-Za-z]+))?\s*$/.exec(pyStr(input));
  if (!found) throw fail();
  const unit = found[2] ?? (default_unit === null ? 'B' : expectString(default_unit));
  const letter = unit.charAt(0).toUpperCase();
  const rank = letter ? UNIT_LETTERS.indexOf(letter) : -1;
  const [short, long] = isTruthy(isbits) ? ['b', 'bit'] : ['B', 'byte'];
  const spelt =
    unit.length === 1 || (rank > 0 && unit === letter + short) || unit.toLowerCase() === UNIT_PREFIXES[rank] + long;
  if (rank < 0 || !spelt) throw fail();
  return floatToInt(roundFloat(Number(found[1]) * 2 ** (10 * rank), 0));
});

const logarithm = defineFilter({ base: new PyFloat(Math.E) }, (input, { base }) => {
  const number = positive(input);
  return new PyFloat(positive(base) === 10 ? Math.log10(number) : divide(Math.log(number), Math.log(real(base))));
});

/** The last digit is that of the C library under the Ansible at hand. Only a small whole power is beyond doubt. */
function byCLibrary(name: string, own: Filter): Filter {
  return (input, args, kwargs, context) => {
    const result = own(input, args, kwargs, context);
    const isExact =
      name === 'pow' && [input, ...args, ...kwargs.values(), result].every((each) => Number.isSafeInteger(real(each)));
    const library = isExact ? undefined : realPlugin('filter', name, context.templar.host);
    return library ? library(input, args, kwargs, context) : result;
  };
}

export const numberFilters: Record<string, Filter> = {
  human_readable: humanReadable,
  human_to_bytes: humanToBytes,
  log: byCLibrary('log', logarithm),
  pow: byCLibrary(
    'pow',
    defineFilter({ y: REQUIRED }, (input, { y }) => power(real(input), real(y))),
  ),
  root: byCLibrary(
    'root',
    defineFilter({ base: 2 }, (input, { base }) => power(real(input), divide(1, pyFloat(base)))),
  ),
};
