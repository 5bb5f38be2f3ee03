import { TemplateError } from './errors.js';

const BLANKS = ' \t\r\n';

/** As Python's `shlex.split`. Throws TemplateError, with Python's words, for an open quote or a last backslash. */
export function splitShellWords(line: string, options: { comments?: boolean } = {}): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = '';
  for (let at = 0; at < line.length; at++) {
    const char = line.charAt(at);
    if (char === '\\' && quote !== "'") {
      const next = line[++at];
      if (next === undefined) throw new TemplateError('No escaped character');
      word = (word ?? '') + (quote && next !== '"' && next !== '\\' ? char + next : next);
    } else if (quote) {
      if (char === quote) quote = '';
      else word += char;
    } else if (char === '"' || char === "'") {
      quote = char;
      word ??= '';
    } else if (BLANKS.includes(char) || (char === '#' && options.comments)) {
      if (char === '#') while (at < line.length && line[at] !== '\n') at++;
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? '') + char;
    }
  }
  if (quote) throw new TemplateError('No closing quotation');
  if (word !== undefined) words.push(word);
  return words;
}

/** As Python's `shlex.quote`. */
export function quoteShellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}
