import { UnsupportedError } from '../../model/errors.js';
import type { Scanner } from './scanner.js';
import type { Flags } from './syntax.js';

export const FLAG_LETTERS = 'iLmsxatu';
const SWITCHES: Record<string, keyof Flags> = { i: 'ignoreCase', m: 'multiline', s: 'dotAll', x: 'verbose' };

/** The letters of `(?ims)` or `(?i-s:`, up to and with the `)` or `:`. */
export function parseFlags(scanner: Scanner, outer: Flags): { flags: Flags; global: boolean } {
  const flags = { ...outer };
  const on = scanner.takeMatch(/[iLmsxatu]*/y)?.[0] ?? '';
  const bad = (why: string) => scanner.error(`bad inline flags: ${why}`);
  const unexpected = (missing: string) => scanner.error(/\p{L}/u.test(scanner.peek() ?? '') ? 'unknown flag' : missing);
  if (on.includes('L') && !scanner.bytes) throw bad("cannot use 'L' flag with a str pattern");
  if (on.includes('u') && scanner.bytes) throw bad("cannot use 'u' flag with a bytes pattern");
  if (new Set(on.match(/[auL]/g)).size > 1) throw bad("flags 'a', 'u' and 'L' are incompatible");
  for (const letter of on) {
    const name = SWITCHES[letter];
    if (name) flags[name] = true;
    else if (letter === 'a' || letter === 'u') flags.ascii = letter === 'a';
    else
      throw new UnsupportedError(
        `The regular expression ${scanner.source} has the flag (?${letter}), which is not supported.`,
      );
  }
  if (scanner.take(')')) return { flags, global: true };
  if (scanner.take(':')) return { flags, global: false };
  if (!scanner.take('-')) throw unexpected('missing -, : or )');
  const off = scanner.takeMatch(/[iLmsxatu]+/y)?.[0];
  if (off === undefined) throw unexpected('missing flag');
  for (const letter of off) {
    const name = SWITCHES[letter];
    if (!name) throw bad("cannot turn off flags 'a', 'u' and 'L'");
    if (on.includes(letter)) throw bad('flag turned on and off');
    flags[name] = false;
  }
  if (!scanner.take(':')) throw unexpected('missing :');
  return { flags, global: false };
}
