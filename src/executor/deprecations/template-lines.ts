import { readFileSync } from 'node:fs';
import { applyHeader } from '../../jinja/syntax/header.js';
import { Lexer } from '../../jinja/syntax/lexer.js';
import { DEFAULT_SETTINGS } from '../../jinja/syntax/settings.js';
import { isFile } from '../../local/paths.js';
import type { Location } from '../../model/errors.js';
import { TemplateError } from '../../python/errors.js';

type Word = { text: string; line: number };

const wordsOf = (text: string, line: number): Word[] =>
  (text.match(/\w+/g) ?? []).map((word) => ({ text: word, line }));

/** The names and the words of strings in a template's code. Its plain text and comments have none. */
function wordsInCode(source: string): Word[] {
  try {
    const { body, settings } = applyHeader(source, DEFAULT_SETTINGS);
    const headerLines = Number(body !== source);
    return [...new Lexer(body, settings, false).template()].flatMap(({ kind, text, line }) =>
      kind === 'name' || kind === 'string' ? wordsOf(text, line + headerLines) : [],
    );
  } catch (error) {
    if (error instanceof TemplateError) return [];
    throw error;
  }
}

/** For a template whose task chose other delimiters. */
function wordsAnywhere(source: string): Word[] {
  return source.split('\n').flatMap((text, index) => wordsOf(text, index + 1));
}

let last: { source: string; words: Word[] } | undefined;

function wordsInFile(file: string): Word[] {
  const source = isFile(file) ? readFileSync(file, 'utf8') : '';
  if (last?.source !== source) {
    const words = wordsInCode(source);
    last = { source, words: words.length > 0 ? words : wordsAnywhere(source) };
  }
  return last.words;
}

/** The lines of template files whose code has such a word. Ansible names only the outermost file. */
export function placesInTemplates(files: string[], matches: (word: string) => boolean): Location[] {
  return files.flatMap((file) => {
    const lines = wordsInFile(file).flatMap(({ text, line }) => (matches(text) ? [line] : []));
    return Array.from(new Set(lines), (line) => ({ file, line }));
  });
}
