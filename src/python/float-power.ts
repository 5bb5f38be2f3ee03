import { UnsupportedError } from '../model/errors.js';
import { TemplateError } from './errors.js';
import { exactFraction } from './numbers.js';

const BITS = 160n;
const ONE = 1n << BITS;

/** The natural logarithm of a fixed-point number from 1/2 to 2. */
function logNearOne(value: bigint): bigint {
  const ratio = ((value - ONE) << BITS) / (value + ONE);
  let sum = 0n;
  for (let term = ratio, odd = 1n; term !== 0n; term = (term * ratio * ratio) / (ONE * ONE), odd += 2n)
    sum += term / odd;
  return 2n * sum;
}

const LOG_TWO = logNearOne(2n * ONE);

/** V8's `**` is often off in the last digit, where the C library under Python rounds correctly. */
function roundedPower(size: number, exponent: number): number {
  const [top, bottom] = exactFraction(size);
  const twos = BigInt(top.toString(2).length - bottom.toString(2).length);
  const log = logNearOne((top << (BITS + 1100n - twos)) / (bottom << 1100n)) + twos * LOG_TWO;
  const [numerator, denominator] = exactFraction(exponent);
  const product = (log * (exponent < 0 ? -numerator : numerator)) / denominator;
  const [doublings, rest] = [product / LOG_TWO, product % LOG_TWO];
  let sum = 0n;
  for (let term = ONE, count = 1n; term !== 0n; term = (term * rest) / (ONE * count++)) sum += term;
  if (/^\d{53}(10{60}|01{60})/.test(sum.toString(2))) {
    throw new UnsupportedError(`${size} ** ${exponent} lies halfway between two floats, where C libraries differ`);
  }
  return (
    (Number(sum) / Number(ONE)) *
    Number(1n << (doublings < 0n ? -doublings : doublings)) ** Math.sign(Number(doublings))
  );
}

export function floatPower(base: number, exponent: number): number {
  if (base === 0 && exponent < 0) throw new TemplateError('0.0 cannot be raised to a negative power');
  if (base === 1 || exponent === 0 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const estimate = base ** exponent;
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) return estimate;
  if (base < 0 && !Number.isInteger(exponent)) throw new UnsupportedError('Complex numbers are not supported');
  if (!Number.isFinite(estimate)) throw new TemplateError("(34, 'Numerical result out of range')");
  const isOrdinary = Math.abs(estimate) > 1e-300 && Math.abs(estimate) < 1e300;
  return isOrdinary ? Math.sign(estimate) * roundedPower(Math.abs(base), exponent) : estimate;
}
