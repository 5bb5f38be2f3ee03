import { method, methodTable } from '../function.js';
import { exactFraction, floatToInt, type Int, normalizeInt } from '../numbers.js';
import { PyFloat, tuple, type Value } from '../values.js';

const binaryDigits = (int: Int): string => (int === 0 ? '' : BigInt(int).toString(2).replace('-', ''));

const intMethod = methodTable<Int>(
  'int',
  {
    as_integer_ratio: method({}, (int) => tuple([int, 1])),
    bit_count: method({}, (int) => binaryDigits(int).replaceAll('0', '').length),
    bit_length: method({}, (int) => binaryDigits(int).length),
    conjugate: method({}, (int) => int),
  },
  'from_bytes to_bytes',
);

const floatMethod = methodTable<PyFloat>(
  'float',
  {
    as_integer_ratio: method({}, ({ value }) => {
      floatToInt(value);
      const [numerator, denominator] = exactFraction(value);
      return tuple([normalizeInt(value < 0 ? -numerator : numerator), normalizeInt(denominator)]);
    }),
    conjugate: method({}, (float) => float),
    is_integer: method({}, ({ value }) => Number.isInteger(value)),
  },
  'fromhex hex',
);

export function intAttribute(int: Int, name: string): Value | undefined {
  if (name === 'real' || name === 'numerator') return int;
  if (name === 'imag') return 0;
  return name === 'denominator' ? 1 : intMethod(int, name);
}

export function floatAttribute(float: PyFloat, name: string): Value | undefined {
  if (name === 'real') return float;
  return name === 'imag' ? new PyFloat(0) : floatMethod(float, name);
}
