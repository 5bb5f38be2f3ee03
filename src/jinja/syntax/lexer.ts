import { TemplateSyntaxError } from '../../python/errors.js';
import { pyRepr } from '../../python/repr.js';
import { pyStrip, WHITESPACE } from '../../python/strings.js';
import type { Settings } from './settings.js';
import { decodeEscapes } from './string-literal.js';

export type TokenKind =
  | 'data'
  | 'block_begin'
  | 'block_end'
  | 'variable_begin'
  | 'variable_end'
  | 'name'
  | 'string'
  | 'integer'
  | 'float'
  | 'operator'
  | 'eof';

export interface Token {
  kind: TokenKind;
  text: string;
  line: number;
}

const SPACE = `[${WHITESPACE}]`;
const SPACES = new RegExp(`${SPACE}+`, 'y');
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const CODE_TOKENS: [TokenKind, RegExp][] = [
  ['name', /[\p{XID_Start}_]\p{XID_Continue}*/uy],
  ['operator', /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y],
  ['float', /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[+-]?\d+(?:_\d+)*|\.\d+(?:_\d+)*)/iy],
  ['integer', /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy],
  ['string', /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/sy],
];

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

function buildPatterns(settings: Settings) {
  const [blockStart, blockEnd] = [literally(settings.block_start_string), literally(settings.block_end_string)];
  const variableEnd = literally(settings.variable_end_string);
  const closing = (end: string): string => `\\+${end}|-${end}${SPACE}*|${end}${settings.trim_blocks ? '\\n?' : ''}`;
  const openers: [group: string, text: string | null, before: string][] = [
    ['variable', settings.variable_start_string, ''],
    ['statement', settings.line_statement_prefix, '(?<![^\\n])[ \\t\\v]*'],
    ['remark', settings.line_comment_prefix, '(?<![^\\S\\n])[^\\S\\n]*'],
    ['comment', settings.comment_start_string, ''],
    ['block', settings.block_start_string, ''],
  ];
  const longestFirst = openers
    .flatMap(([group, text, before]) => (text === null ? [] : [{ group, text, before }]))
    .sort((a, b) => b.text.length - a.text.length)
    .map(({ group, text, before }) => `(?<${group}>${before}${literally(text)})`);
  const raw = `(?<raw>${blockStart}(?<rawSign>[-+]?)${SPACE}*raw${SPACE}*(?:-${blockEnd}${SPACE}*|${blockEnd}))`;
  return {
    opening: new RegExp(`${raw}|(?:${longestFirst.join('|')})(?<sign>[-+]?)`, 'g'),
    rawEnd: new RegExp(`${blockStart}([-+]?)${SPACE}*endraw${SPACE}*(?:${closing(blockEnd)})`, 'g'),
    commentEnd: new RegExp(closing(literally(settings.comment_end_string)), 'g'),
    blockEnd: new RegExp(closing(blockEnd), 'y'),
    variableEnd: new RegExp(`-${variableEnd}${SPACE}*|${variableEnd}`, 'y'),
    lineEnd: new RegExp(`${SPACE}*(?:\\n|$)`, 'y'),
    restOfLine: /[^\n]*/y,
  };
}

const patternsBySettings = new WeakMap<Settings, ReturnType<typeof buildPatterns>>();

export class Lexer {
  line = 1;
  private position = 0;
  private readonly tokens: Token[] = [];
  private readonly source: string;
  private readonly patterns: ReturnType<typeof buildPatterns>;

  /** With `literalBackslashes`, a backslash in a string inside `{{ }}` is no escape, as in a task's arguments. */
  constructor(
    source: string,
    private readonly settings: Settings,
    private readonly literalBackslashes = false,
  ) {
    const text = source.replace(/\r\n?/g, '\n');
    this.source = !settings.keep_trailing_newline && text.endsWith('\n') ? text.slice(0, -1) : text;
    this.patterns = patternsBySettings.get(settings) ?? buildPatterns(settings);
    patternsBySettings.set(settings, this.patterns);
  }

  expression(): Token[] {
    this.code(this.patterns.variableEnd, 'variable_end', false);
    if (this.position < this.source.length) throw new TemplateSyntaxError('chunk after expression');
    this.emit('eof', '');
    return this.tokens;
  }

  template(): Token[] {
    const { patterns } = this;
    for (let match = this.find(patterns.opening); match; match = this.find(patterns.opening)) {
      const found = match.groups ?? {};
      this.dataBefore(match, found.rawSign ?? found.sign, found.variable === undefined);
      if (found.raw !== undefined) this.raw();
      else if (found.comment !== undefined) this.comment();
      else if (found.remark !== undefined) this.take(patterns.restOfLine);
      else if (found.variable !== undefined) {
        this.emit('variable_begin', '');
        this.code(patterns.variableEnd, 'variable_end', this.literalBackslashes);
      } else {
        this.emit('block_begin', '');
        this.code(found.block === undefined ? patterns.lineEnd : patterns.blockEnd, 'block_end', false);
      }
    }
    this.data(this.source.slice(this.position));
    this.emit('eof', '');
    return this.tokens;
  }

  private raw(): void {
    const end = this.find(this.patterns.rawEnd);
    if (end) this.dataBefore(end, end[1], true);
    else if (this.position < this.source.length) throw new TemplateSyntaxError('Missing end of raw directive');
  }

  private comment(): void {
    const end = this.find(this.patterns.commentEnd);
    if (end) this.advanceTo(end.index + end[0].length);
    else if (this.position < this.source.length) throw new TemplateSyntaxError('Missing end of comment tag');
  }

  private dataBefore(tag: RegExpExecArray, sign: string | undefined, isBlock: boolean): void {
    let text = this.source.slice(this.position, tag.index);
    if (sign === '-') text = pyStrip(text, null, 'right');
    else if (sign !== '+' && isBlock && this.settings.lstrip_blocks) {
      const lineStart = text.lastIndexOf('\n') + 1;
      const startsLine = lineStart > 0 || this.position === 0 || this.source[this.position - 1] === '\n';
      if (startsLine && pyStrip(text.slice(lineStart)) === '') text = text.slice(0, lineStart);
    }
    this.data(text);
    this.advanceTo(tag.index + tag[0].length);
  }

  private data(text: string): void {
    if (text !== '') this.emit('data', this.withNewlines(text));
  }

  private withNewlines(text: string): string {
    return this.settings.newline_sequence === '\n' ? text : text.replaceAll('\n', this.settings.newline_sequence);
  }

  private code(end: RegExp, endKind: TokenKind, literalBackslashes: boolean): void {
    const expected: string[] = [];
    for (;;) {
      if (expected.length === 0 && this.take(end) !== undefined) break;
      if (this.position >= this.source.length) return;
      if (this.take(SPACES) !== undefined) continue;
      const [kind, text] = this.codeToken();
      if (kind === 'operator') balance(expected, text);
      const body = kind === 'string' ? this.withNewlines(text.slice(1, -1)) : text;
      this.emit(kind, kind === 'string' && !literalBackslashes ? decodeEscapes(body) : body);
    }
    this.emit(endKind, '');
  }

  private codeToken(): [TokenKind, string] {
    for (const [kind, pattern] of CODE_TOKENS) {
      const text = this.take(pattern);
      if (text !== undefined) return [kind, text];
    }
    throw new TemplateSyntaxError(`unexpected char ${pyRepr(this.source.charAt(this.position))} at ${this.position}`);
  }

  private find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.source);
  }

  private take(pattern: RegExp): string | undefined {
    const text = this.find(pattern)?.[0];
    if (text !== undefined) this.advanceTo(this.position + text.length);
    return text;
  }

  private advanceTo(end: number): void {
    for (; this.position < end; this.position++) if (this.source[this.position] === '\n') this.line++;
  }

  private emit(kind: TokenKind, text: string): void {
    this.tokens.push({ kind, text, line: this.line });
  }
}

function balance(expected: string[], operator: string): void {
  const closer = CLOSERS[operator];
  if (closer) expected.push(closer);
  else if (')]}'.includes(operator)) {
    const requested = expected.pop();
    if (requested !== operator) {
      throw new TemplateSyntaxError(`unexpected '${operator}'${requested ? `, expected '${requested}'` : ''}`);
    }
  }
}
