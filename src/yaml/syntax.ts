import { Composer, CST, type ParsedNode, Parser, type YAMLError } from 'yaml';
import { UnsupportedError } from '../model/errors.js';
import { parseOnFastPath } from './fast-path.js';
import { LenientLexer } from './lexer.js';
import { applyLibyamlRules } from './libyaml-rules.js';
import { YAML_LIMITS } from './limits.js';
import { explain } from './mistakes.js';
import type { YamlSource } from './source.js';
import { TabRule } from './tab-rule.js';

export interface SyntaxDocument {
  root: ParsedNode | null;
  offset: number;
}

const FORBIDDEN = /[^\t\n -~\x85\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The documents of a text, with every scalar still a string. Accepts and rejects what libyaml does. */
export function parseSyntax(source: YamlSource, json = false): SyntaxDocument[] {
  const forbidden = !json && FORBIDDEN.exec(source.text);
  if (forbidden) {
    const code = forbidden[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw source.error(
      forbidden.index,
      `The control character U+${code} is not allowed in YAML.`,
      `Remove it, or write "\\u${code}" in double quotes.`,
    );
  }
  const root = json ? undefined : parseOnFastPath(source.text);
  if (root) return [{ root, offset: 0 }];
  const tokens = [...tokensOf(source)];
  if (!json) for (const token of tokens) applyLibyamlRules(token, source);
  const composer = new Composer({ schema: 'failsafe', resolveKnownTags: false, uniqueKeys: false });
  return Array.from(composer.compose(tokens), (document) => {
    const error =
      document.errors.find((each) => !isTolerated(each)) ??
      document.warnings.find(({ code }) => code === 'BAD_DIRECTIVE');
    if (error) throw explain(source, error);
    return { root: document.contents, offset: document.range[0] };
  });
}

/** Rules of YAML 1.2 that libyaml does not have. Tabs are judged as the text is split. */
function isTolerated({ code, message }: YAMLError): boolean {
  return code === 'TAB_AS_INDENT' || message.startsWith('Comments must be separated');
}

/** `header` is given for the text of a scalar without quotes, and is empty unless that is a block. */
function refuseUnlikeLibyaml(source: YamlSource, offset: number, lexeme: string, header: string | undefined): void {
  const refuse = (what: string) =>
    new UnsupportedError(`${what} is not supported.`, {
      location: source.locate(offset),
      fix: 'Write the text in double quotes, or run with --engine ansible.',
    });
  const isQuoted = header === undefined && /^["']/.test(lexeme);
  if (!isQuoted && /[\u2028\u2029]/.test(lexeme)) throw refuse('U+2028 or U+2029 outside quotes');
}

function* tokensOf(source: YamlSource): Generator<CST.Token> {
  const [lexer, parser] = [new LenientLexer(), new Parser()];
  const tabs = source.text.includes('\t') ? new TabRule(source) : undefined;
  let [previous, header] = ['', ''];
  for (const lexeme of lexer.lex(source.text)) {
    tabs?.check(lexeme, parser.offset, lexer);
    refuseUnlikeLibyaml(source, parser.offset, lexeme, previous === CST.SCALAR ? header : undefined);
    if (previous === CST.SCALAR) header = '';
    else if (/^[|>]/.test(lexeme)) header = lexeme;
    if (
      previous !== CST.SCALAR &&
      /^[|>]/.test(lexeme) &&
      source.lineAt(parser.offset).search(/[^ ]/) === source.locate(parser.offset).column - 1
    ) {
      // libyaml lets a | or > on a line of its own stand directly under its key.
      yield* parser.next(' ');
      parser.offset--;
    }
    previous = lexeme;
    yield* parser.next(lexeme);
    if (parser.stack.length > YAML_LIMITS.nesting + 2) {
      throw source.pastLimit(
        parser.offset,
        `Lists and mappings are nested more than ${YAML_LIMITS.nesting} deep.`,
        'Flatten the data.',
      );
    }
  }
  yield* parser.end();
}
