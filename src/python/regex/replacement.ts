import { RegexError } from './errors.js';
import { controlEscape, isGroupName, Scanner } from './scanner.js';
import type { Pattern } from './syntax.js';

/** A replacement's pieces: text, and the numbers of groups. */
export function parseReplacement(template: string, pattern: Pattern): (string | number)[] {
  const scanner = new Scanner(template, false);
  const pieces: (string | number)[] = [];
  while (scanner.peek() !== undefined) {
    pieces.push(scanner.take('\\') ? escapedPiece(scanner, pattern) : (scanner.takeMatch(/[^\\]+/y)?.[0] ?? ''));
  }
  return pieces;
}

function escapedPiece(scanner: Scanner, pattern: Pattern): string | number {
  const start = scanner.at;
  const existing = (index: number, at: number) => {
    if (index > pattern.groupCount) throw scanner.error(`invalid group reference ${index}`, at);
    return index;
  };
  const octal = scanner.octal(false);
  if (octal !== undefined) return String.fromCharCode(octal);
  const digits = scanner.takeMatch(/\d\d?/y)?.[0];
  if (digits) return existing(Number(digits), start);
  const letter = scanner.escaped();
  if (letter === 'g') {
    if (!scanner.take('<')) throw scanner.error('missing <');
    const name = scanner.groupName('>');
    if (/^\d+$/.test(name)) return existing(Number(name), start + 2);
    if (!isGroupName(name)) throw scanner.error(`bad character in group name '${name}'`, start + 2);
    const index = pattern.groupNames.get(name);
    if (index === undefined) throw new RegexError(`unknown group name '${name}'`);
    return index;
  }
  const control = controlEscape(letter);
  if (control !== undefined) return String.fromCharCode(control);
  if (/[a-zA-Z]/.test(letter)) throw scanner.error(`bad escape \\${letter}`, start - 1);
  return `\\${letter}`;
}
