import { TemplateSyntaxError } from '../../python/errors.js';
import { limitError, MAX_SYNTAX_DEPTH } from '../../python/limits.js';
import type { Token, TokenKind } from './lexer.js';

const DESCRIPTIONS: Partial<Record<TokenKind, string>> = {
  data: 'template data / text',
  block_begin: 'begin of statement block',
  block_end: 'end of statement block',
  variable_begin: 'begin of print statement',
  variable_end: 'end of print statement',
  eof: 'end of template',
};

export function describeToken({ kind, text }: Token): string {
  return kind === 'name' || kind === 'operator' ? text : (DESCRIPTIONS[kind] ?? kind);
}

export class TokenStream {
  private index = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  get current(): Token {
    return this.peek(0);
  }

  peek(ahead = 1): Token {
    return this.tokens[this.index + ahead] ?? { kind: 'eof', text: '', line: this.tokens.at(-1)?.line ?? 1 };
  }

  next(): Token {
    const token = this.current;
    this.index++;
    return token;
  }

  /** Whether the token `ahead` of the current one is this keyword or operator. */
  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'name' || token.kind === 'operator');
  }

  skip(text: string): boolean {
    const found = this.at(text);
    if (found) this.index++;
    return found;
  }

  skipAny<T extends string>(texts: readonly T[]): T | undefined {
    return texts.find((text) => this.skip(text));
  }

  expect(text: string): void {
    if (!this.skip(text)) this.failExpecting(text);
  }

  expectKind(kind: TokenKind): string {
    if (this.current.kind !== kind) this.failExpecting(DESCRIPTIONS[kind] ?? kind);
    return this.next().text;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_SYNTAX_DEPTH) throw limitError('Nesting in a template', MAX_SYNTAX_DEPTH, 'levels');
    const result = parse();
    this.depth--;
    return result;
  }

  fail(message: string): never {
    throw new TemplateSyntaxError(message);
  }

  private failExpecting(requested: string): never {
    if (this.current.kind === 'eof') this.fail(`unexpected end of template, expected '${requested}'.`);
    this.fail(`expected token '${requested}', got '${describeToken(this.current)}'`);
  }
}
