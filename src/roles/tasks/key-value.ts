import { InputError, type Location, UnsupportedError } from '../../model/errors.js';
import { STRING_ESCAPES } from '../../python/escapes.js';
import { pyStrip } from '../../python/strings.js';

/** A run of text with the one space that parts it from the last, or any other space or line break. Tabs are text. */
const TOKEN = / ?([^ \n]+)|[ \n]/g;
const TAGS = [
  ['{{', '}}'],
  ['{%', '%}'],
  ['{#', '#}'],
] as const;
const ESCAPE = /\\([abfnrtv\\'"]|x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8}|N\{[^}]+\})/gu;
const PAIR = /^(.+?)(?<!\\)=(.*)$/s;
const QUOTED = /^(["'])(.*)(?<!\\)\1$/s;
/** Any other `a=b` in a command line is part of the command. */
const COMMAND_OPTION = /^(chdir|creates|executable|removes|stdin|stdin_add_newline|strip_empty_ends|warn)$/;

/** The quote and the Jinja tags that are open, after the runs of text read so far. */
class Nesting {
  quote: string | undefined;
  private tags = TAGS.map(() => 0);

  get isOpen(): boolean {
    return this.quote !== undefined || this.tags.some(Boolean);
  }

  read(run: string): void {
    for (const [mark] of run.matchAll(/(?<!\\)["']/g))
      this.quote = this.quote === mark ? undefined : (this.quote ?? mark);
    // Tags count inside quotes too, and their order within one run does not matter.
    this.tags = TAGS.map(([start, end], kind) =>
      Math.max(0, (this.tags[kind] ?? 0) + run.split(start).length - run.split(end).length),
    );
  }
}

/** Cuts between words, but not inside quotes or Jinja tags. Each word keeps the extra blanks that follow it. */
export function splitWords(text: string, location?: Location): string[] {
  const words: string[] = [];
  const nesting = new Nesting();
  let dropsLineBreak = false;
  for (const [token, run] of text.matchAll(TOKEN)) {
    if (run === '\\' && !nesting.quote) dropsLineBreak = true;
    else if (token === '\n' && dropsLineBreak) dropsLineBreak = false;
    else {
      words.push(run === undefined || nesting.isOpen ? (words.pop() ?? '') + token : run);
      nesting.read(token);
    }
  }
  if (!nesting.isOpen) return words;
  throw new InputError(`These arguments have an unbalanced quote or Jinja block: ${text}`, {
    location,
    fix: 'Close it, or give the arguments as a mapping (a command goes under "cmd").',
  });
}

export function joinWords(words: readonly string[]): string {
  return words.map((word, index) => (words[index - 1]?.endsWith('\n') === false ? ` ${word}` : word)).join('');
}

function decode(word: string, location: Location | undefined): string {
  return word.replace(ESCAPE, (written, code: string) => {
    if (code.startsWith('N')) {
      throw new UnsupportedError(`The escape ${written} is not supported`, { location, fix: 'Use \\uXXXX.' });
    }
    const point = Number.parseInt(code.slice(1), 16);
    if (point > 0x10ffff) throw new InputError(`The escape ${written} is no Unicode character.`, { location });
    return STRING_ESCAPES[code] ?? String.fromCodePoint(point);
  });
}

/** Reads `a=1 b="two words"`. The words that are no pair become `_raw_params`. */
export function parseKeyValues(
  text: string,
  { command = false, location }: { command?: boolean; location?: Location | undefined } = {},
): Map<string, string> {
  const pairs = new Map<string, string>();
  const freeText = splitWords(text, location).flatMap((word) => {
    const decoded = decode(word, location);
    const [, key, value = ''] = PAIR.exec(decoded) ?? [];
    // A word loses its escapes when it has an equals sign that makes no pair.
    if (key === undefined) return decoded.includes('=') ? decoded.replaceAll('\\=', '=') : word;
    if (command && !COMMAND_OPTION.test(key)) return word;
    pairs.set(pyStrip(key), pyStrip(value).replace(QUOTED, '$2'));
    return [];
  });
  return freeText.length > 0 ? pairs.set('_raw_params', joinWords(freeText)) : pairs;
}
