import { typeName } from '../../../../python/repr.js';
import type { Value } from '../../../../python/values.js';

export class BadModeError extends Error {}

/** What a symbolic mode is worked out from. */
export interface ModeBase {
  mode: number;
  isDirectory: boolean;
  umask: number;
}

const CLASSES = {
  u: { shift: 6, special: 0o4000, specialLetter: 's' },
  g: { shift: 3, special: 0o2000, specialLetter: 's' },
  o: { shift: 0, special: 0o1000, specialLetter: 't' },
} as const;
type ClassName = keyof typeof CLASSES;

const PLAIN_BITS: Readonly<Record<string, number>> = { r: 4, w: 2, x: 1 };

/** `0644`, as results show a mode. */
export function formatMode(mode: number): string {
  return `0${mode.toString(8).padStart(3, '0')}`;
}

/** An integer is taken as it is, so `644` is not `0644`; text is octal. Undefined for anything else. */
export function numericMode(mode: Value): number | undefined {
  if (typeof mode === 'number' || typeof mode === 'boolean') return Number(mode);
  const digits = typeof mode === 'string' ? /^\s*\+?(?:0o_?)?([0-7]+(?:_[0-7]+)*)\s*$/i.exec(mode)?.[1] : undefined;
  return digits === undefined ? undefined : Number.parseInt(digits.replaceAll('_', ''), 8);
}

/** A clause that names nobody, such as `+x`, is limited by the umask. */
export function needsUmask(mode: Value): boolean {
  return typeof mode === 'string' && /(^|,)[-+=]/.test(mode);
}

/** The bits that a mode such as `u=rwX,go-w` leaves. Throws BadModeError. */
export function symbolicMode(mode: Value, base: ModeBase): number {
  if (typeof mode !== 'string') throw new BadModeError(`'${typeName(mode)}' object has no attribute 'split'`);
  let bits = base.mode;
  for (const clause of mode.split(',')) {
    const who = /^(a|[ugo]*)(?:[-+=][rwxXstugo]*)*$/.exec(clause)?.[1];
    if (who === undefined) throw new BadModeError(`bad symbolic permission for mode: ${clause}`);
    const names = [...(who === '' || who === 'a' ? 'ugo' : who)] as ClassName[];
    for (const [, operator, letters = ''] of clause.matchAll(/([-+=])([^-+=]*)/g)) {
      for (const name of names) {
        const named = namedBits(name, letters, { ...base, mode: bits, umask: who === '' ? base.umask : 0 });
        if (operator === '=') bits &= ~((7 << CLASSES[name].shift) | CLASSES[name].special);
        bits = operator === '-' ? bits & ~named : bits | named;
      }
    }
  }
  return bits;
}

function namedBits(name: ClassName, letters: string, { mode, isDirectory, umask }: ModeBase): number {
  const { shift, special, specialLetter } = CLASSES[name];
  let bits = 0;
  for (const letter of letters) {
    if (letter === specialLetter) bits |= special;
    else if (letter === 'X') bits |= isDirectory || mode & 0o111 ? 1 << shift : 0;
    else if (letter in CLASSES) bits |= ((mode >> CLASSES[letter as ClassName].shift) & 7) << shift;
    else bits |= ((PLAIN_BITS[letter] ?? 0) << shift) & ~umask;
  }
  return bits;
}
