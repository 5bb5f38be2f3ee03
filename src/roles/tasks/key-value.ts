import { InputError, type Location } from '../../model/errors.js';
import { CONTROL_ESCAPES } from '../../python/escapes.js';

/** The only `key=value` words that `command` and its kin take out of their command line. */
const COMMAND_OPTIONS = new Set([
  'creates',
  'removes',
  'chdir',
  'executable',
  'warn',
  'stdin',
  'stdin_add_newline',
  'strip_empty_ends',
]);

const JINJA_PAIRS = [
  ['{{', '}}'],
  ['{%', '%}'],
  ['{#', '#}'],
] as const;

const occurrences = (text: string, part: string): number => text.split(part).length - 1;

/** Tracks whether a space or line break falls inside quotes or Jinja's brackets. */
class Nesting {
  quote: string | undefined;
  private readonly depths = [0, 0, 0];

  get open(): boolean {
    return this.quote !== undefined || this.depths.some((depth) => depth > 0);
  }

  read(piece: string): void {
    for (const { 0: mark, index } of piece.matchAll(/["']/g)) {
      if (piece[index - 1] === '\\') continue;
      if (this.quote === undefined) this.quote = mark;
      else if (this.quote === mark) this.quote = undefined;
    }
    JINJA_PAIRS.forEach(([start, end], kind) => {
      this.depths[kind] = Math.max(0, (this.depths[kind] ?? 0) + occurrences(piece, start) - occurrences(piece, end));
    });
  }
}

/** Splits at spaces and line breaks. A word keeps the extra spaces and the line break that follow it. */
export function splitWords(text: string, location?: Location): string[] {
  const words: string[] = [];
  const nesting = new Nesting();
  const extend = (tail: string): void => void words.push((words.pop() ?? '') + tail);
  const lines = text.split('\n');
  for (const [lineIndex, line] of lines.entries()) {
    let continued = false;
    for (const [index, piece] of line.split(' ').entries()) {
      if (piece === '' && index > 0) extend(' ');
      else if (piece === '\\' && nesting.quote === undefined) continued = true;
      else if (nesting.open) extend(index > 0 ? ` ${piece}` : piece);
      else if (piece !== '') words.push(piece);
      nesting.read(piece);
    }
    if (lineIndex < lines.length - 1 && !continued) extend('\n');
  }
  if (nesting.open) {
    throw new InputError(`These arguments have an unbalanced quote or Jinja block: ${text.trim()}`, {
      location,
      fix: 'Close it, or give the arguments as a mapping (a command goes under "cmd").',
    });
  }
  return words;
}

export function joinWords(words: readonly string[]): string {
  return words.reduce((text, word) => (text === '' || text.endsWith('\n') ? text + word : `${text} ${word}`), '');
}

function decodeEscapes(word: string): string {
  return word.replace(/\\(U[\da-fA-F]{8}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[\\'"abfnrtv])/g, (whole, code: string) => {
    if (code.length === 1) return CONTROL_ESCAPES[code] ?? code;
    const point = Number.parseInt(code.slice(1), 16);
    return point > 0x10ffff ? whole : String.fromCodePoint(point);
  });
}

function unquote(text: string): string {
  const quoted = text.length > 1 && /^["']/.test(text) && text.at(-1) === text[0] && text.at(-2) !== '\\';
  return quoted ? text.slice(1, -1) : text;
}

/** Reads `a=1 b="x y"`. What is left over goes under `_raw_params`. */
export function parseKeyValues(
  text: string,
  { command = false, location }: { command?: boolean; location?: Location | undefined } = {},
): Map<string, string> {
  const pairs = new Map<string, string>();
  const rest: string[] = [];
  for (const word of splitWords(text, location)) {
    const decoded = decodeEscapes(word);
    const at = decoded.search(/(?<=[^\\])=/);
    const key = decoded.slice(0, at);
    if (at < 0) rest.push(decoded.includes('=') ? decoded.replaceAll('\\=', '=') : word);
    else if (command && !COMMAND_OPTIONS.has(key)) rest.push(word);
    else pairs.set(key.trim(), unquote(decoded.slice(at + 1).trim()));
  }
  if (rest.length > 0) pairs.set('_raw_params', joinWords(rest));
  return pairs;
}
