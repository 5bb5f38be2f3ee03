import { createHash, randomBytes } from 'node:crypto';
import { UnsupportedError } from '../../../model/errors.js';
import { PyBytes } from '../../../python/bytes.js';
import { numericValue } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { wrongType } from '../../../python/signature.js';
import type { Value } from '../../../python/values.js';
import { asBytes } from './arguments.js';

const SIZE = 624;
const SHIFT = 397;

function seedNumber(seed: Value): bigint {
  if (seed === null) return BigInt(`0x${randomBytes(64).toString('hex')}`);
  if (typeof seed === 'string' || seed instanceof PyBytes) {
    const bytes = asBytes(seed);
    return BigInt(`0x${bytes.toString('hex')}${createHash('sha512').update(bytes).digest('hex')}`);
  }
  const number = numericValue(seed) ?? wrongType(seed, (type) => `a ${type} cannot be a seed`);
  if (typeof seed === 'object' && !(Number.isSafeInteger(number) && number >= 0)) {
    throw new UnsupportedError('A random seed that is a negative or fractional float is not supported.');
  }
  return BigInt(number < 0 ? -number : number);
}

/** The Mersenne Twister, seeded and drawn from as Python's `random.Random` is. A null seed is a random one. */
export class Twister {
  private readonly state = new Uint32Array(SIZE);
  private index = 0;

  constructor(seed: Value) {
    const key: number[] = [];
    for (let rest = seedNumber(seed); rest > 0n || key.length === 0; rest >>= 32n) key.push(Number(rest & 0xffffffffn));
    const spread = (at: number, factor: number) => Math.imul(this.word(at - 1) ^ (this.word(at - 1) >>> 30), factor);
    this.state[0] = 19650218;
    for (let at = 1; at < SIZE; at++) this.state[at] = spread(at, 1812433253) + at;
    let at = 1;
    const stir = (factor: number, added: number) => {
      this.state[at] = (this.word(at) ^ spread(at, factor)) + added;
      if (++at === SIZE) [this.state[0], at] = [this.word(SIZE - 1), 1];
    };
    for (let turn = 0; turn < Math.max(SIZE, key.length); turn++)
      stir(1664525, (key[turn % key.length] ?? 0) + (turn % key.length));
    for (let turn = 1; turn < SIZE; turn++) stir(1566083941, -at);
    this.state[0] = 0x80000000;
  }

  private word(at: number): number {
    return this.state[at % SIZE] ?? 0;
  }

  private next(): number {
    const at = this.index;
    this.index = (at + 1) % SIZE;
    const joined = (this.word(at) & 0x80000000) | (this.word(at + 1) & 0x7fffffff);
    this.state[at] = this.word(at + SHIFT) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let bits = this.word(at);
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 0;
  }

  below(limit: bigint): bigint {
    const length = limit.toString(2).length;
    for (;;) {
      let drawn = 0n;
      for (let done = 0; done < length; done += 32)
        drawn |= BigInt(this.next() >>> Math.max(0, 32 - (length - done))) << BigInt(done);
      if (drawn < limit) return drawn;
    }
  }

  choice<T>(items: readonly T[]): T {
    if (items.length === 0) throw new TemplateError('Cannot choose from an empty sequence');
    return items[Number(this.below(BigInt(items.length)))] as T;
  }

  shuffle<T>(items: T[]): T[] {
    for (let at = items.length - 1; at > 0; at--) {
      const other = Number(this.below(BigInt(at + 1)));
      [items[at], items[other]] = [items[other] as T, items[at] as T];
    }
    return items;
  }
}
