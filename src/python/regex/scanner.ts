import { UnsupportedError } from '../../model/errors.js';
import { errorAt, type RegexError } from './errors.js';

const CONTROL_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '\\': 92 };
const HEX_DIGITS: Record<string, number> = { x: 2, u: 4, U: 8 };

export function controlEscape(letter: string): number | undefined {
  return CONTROL_ESCAPES[letter];
}

export function isGroupName(name: string): boolean {
  return /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name);
}

/** Reads a pattern or a replacement, one character at a time. */
export class Scanner {
  at = 0;

  constructor(
    readonly source: string,
    readonly bytes: boolean,
  ) {}

  error(message: string, position = this.at): RegexError {
    return errorAt(message, this.source, position);
  }

  peek(): string | undefined {
    const code = this.source.codePointAt(this.at);
    return code === undefined ? undefined : String.fromCodePoint(code);
  }

  next(): string | undefined {
    const char = this.peek();
    this.at += char?.length ?? 0;
    return char;
  }

  take(text: string): boolean {
    if (!this.source.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  /** `pattern` must be sticky. */
  takeMatch(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** The character after a backslash. */
  escaped(): string {
    const char = this.next();
    if (char === undefined) throw this.error('bad escape (end of pattern)', this.at - 1);
    return char;
  }

  groupName(terminator: string): string {
    const end = this.source.indexOf(terminator, this.at);
    if (end === this.at || this.at === this.source.length) throw this.error('missing group name');
    if (end === -1) throw this.error(`missing ${terminator}, unterminated name`);
    const name = this.source.slice(this.at, end);
    this.at = end + 1;
    return name;
  }

  /** After a backslash. Outside a set, only `\0`, `\0o` and three digits are octal; the rest name a group. */
  octal(inSet: boolean): number | undefined {
    const start = this.at - 1;
    const digits = this.takeMatch(inSet ? /[0-7]{1,3}/y : /0[0-7]{0,2}|[0-7]{3}/y)?.[0];
    if (digits === undefined) return undefined;
    const code = Number.parseInt(digits, 8);
    if (code > 255) throw this.error(`octal escape value \\${digits} outside of range 0-0o377`, start);
    return code;
  }

  /** The character that a pattern's escape stands for, once its letter has been read. */
  escapeCode(letter: string): number {
    const start = this.at - letter.length - 1;
    const length = this.bytes && letter !== 'x' ? undefined : HEX_DIGITS[letter];
    if (length !== undefined) {
      const digits = this.takeMatch(new RegExp(`[\\da-fA-F]{0,${length}}`, 'y'))?.[0] ?? '';
      if (digits.length < length) throw this.error(`incomplete escape \\${letter}${digits}`, start);
      const code = Number.parseInt(digits, 16);
      if (code > 0x10ffff) throw this.error(`bad escape \\${letter}${digits}`, start);
      return code;
    }
    if (letter === 'N' && !this.bytes) {
      if (!this.take('{')) throw this.error('missing {');
      throw new UnsupportedError(
        `The regular expression ${this.source} names a character with \\N{...}, which is not supported.`,
        {
          fix: 'Write the character itself, or its \\uXXXX escape.',
        },
      );
    }
    const control = controlEscape(letter);
    if (control === undefined && /[a-zA-Z\d]/.test(letter)) throw this.error(`bad escape \\${letter}`, start);
    return control ?? letter.codePointAt(0) ?? 0;
  }
}
