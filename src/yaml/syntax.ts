import { Composer, CST, type ParsedNode, Parser, type YAMLError } from 'yaml';
import { LenientLexer } from './lexer.js';
import { YAML_LIMITS } from './limits.js';
import { explain, TAB } from './mistakes.js';
import type { YamlSource } from './source.js';

export interface SyntaxDocument {
  root: ParsedNode | null;
  offset: number;
}

const FORBIDDEN = /[^\t\n -~\x85\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The documents of a text, with every scalar still a string. Accepts and rejects what libyaml does. */
export function parseSyntax(source: YamlSource): SyntaxDocument[] {
  const forbidden = FORBIDDEN.exec(source.text);
  if (forbidden) {
    const code = forbidden[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw source.error(
      forbidden.index,
      `The control character U+${code} is not allowed in YAML.`,
      `Remove it, or write "\\u${code}" in double quotes.`,
    );
  }
  const composer = new Composer({ schema: 'failsafe', resolveKnownTags: false, uniqueKeys: false });
  return Array.from(composer.compose(tokensOf(source)), (document) => {
    const error = document.errors.find((each) => !isTolerated(each));
    if (error) throw explain(source, error);
    return { root: document.contents, offset: document.range[0] };
  });
}

/** Rules of YAML 1.2 that libyaml does not have. Tabs are judged as the text is split. */
function isTolerated({ code, message }: YAMLError): boolean {
  return code === 'TAB_AS_INDENT' || message.startsWith('Comments must be separated');
}

function* tokensOf(source: YamlSource): Generator<CST.Token> {
  const [lexer, parser] = [new LenientLexer(), new Parser()];
  const tabs = source.text.includes('\t') ? new TabRule(source) : undefined;
  for (const lexeme of lexer.lex(source.text)) {
    tabs?.check(lexeme, parser.offset, lexer);
    yield* parser.next(lexeme);
    if (parser.stack.length > YAML_LIMITS.nesting + 2) {
      throw source.error(
        parser.offset,
        `Lists and mappings are nested more than ${YAML_LIMITS.nesting} deep.`,
        'Flatten the data.',
      );
    }
  }
  yield* parser.end();
}

/** Outside brackets, libyaml takes no tab where a key could start, even on a line that is otherwise empty. */
class TabRule {
  private keyMayStart = true;
  private atScalar = false;
  private blockScalar = false;
  /** After a plain scalar, the column from which a tab still belongs to it. */
  private plainFrom = Number.POSITIVE_INFINITY;

  constructor(private readonly source: YamlSource) {}

  check(lexeme: string, offset: number, { flowLevel, indentNext }: LenientLexer): void {
    const type = this.atScalar ? 'text' : CST.tokenType(lexeme);
    this.atScalar = type === 'scalar';
    if (type === 'scalar' || type === 'doc-mode') return;
    if (type === 'newline') this.keyMayStart = true;
    else if (type === 'space') {
      const tab = offset + lexeme.indexOf('\t');
      const misplaced = tab >= offset && this.keyMayStart && flowLevel === 0;
      if (misplaced && this.source.locate(tab).column <= this.plainFrom) throw this.source.error(tab, ...TAB);
    } else {
      this.plainFrom = type === 'text' && !this.blockScalar ? indentNext : Number.POSITIVE_INFINITY;
      this.keyMayStart =
        type === 'seq-item-ind' || type === 'explicit-key-ind' || (type === 'text' && this.blockScalar);
      if (type !== 'comment') this.blockScalar = type === 'block-scalar-header';
    }
  }
}
