import { noteLine } from '../error-line.js';
import { refuseDoubtfulForms } from './doubtful-forms.js';
import { Lexer } from './lexer.js';
import type { Program } from './nodes.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { StatementParser } from './statement-parser.js';
import { TokenStream } from './token-stream.js';

/** Task arguments are `inline`: there, a backslash inside `{{ }}` is no escape. */
export type SourceKind = 'expression' | 'inline' | 'file';

const CACHE_SIZE = 5000;
const cache = new Map<string, Program>();

export function parse(source: string, kind: SourceKind, settings: Settings = DEFAULT_SETTINGS): Program {
  const key = `${kind}${settings === DEFAULT_SETTINGS ? '' : JSON.stringify(settings)}:${source}`;
  let program = cache.get(key);
  if (!program) {
    program = parseAnew(source, kind, settings);
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(key, program);
  }
  return program;
}

function parseAnew(source: string, kind: SourceKind, settings: Settings): Program {
  const lexer = new Lexer(source, settings, kind === 'inline');
  let tokens: TokenStream | undefined;
  try {
    tokens = new TokenStream(kind === 'expression' ? lexer.expression() : lexer.template());
    const parser = new StatementParser(tokens);
    const program = kind === 'expression' ? parser.expression() : parser.template();
    refuseDoubtfulForms(program);
    return program;
  } catch (error) {
    throw noteLine(error, tokens?.current.line ?? lexer.line);
  }
}
