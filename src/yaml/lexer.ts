import { Lexer } from 'yaml';

type Lexing = Generator<string, string | null>;

/** The members that the package keeps private. The tests of under-indented text fail if they change. */
declare class OpenLexer {
  /** The least indentation of a line that continues the current value. */
  indentNext: number;
  flowLevel: number;
  lex(source: string): Generator<string, void>;
  parseFlowCollection(): Lexing;
  parseQuotedScalar(): Lexing;
  parsePlainScalar(): Lexing;
  pushIndicators(): Generator<string, number>;
  pushCount(count: number): Generator<string, number>;
  peek(count: number): string;
}

/** YAML 1.2 wants the later lines of a quoted scalar or a flow collection indented; PyYAML does not mind. */
export class LenientLexer extends (Lexer as unknown as typeof OpenLexer) {
  override parseFlowCollection(): Lexing {
    return this.atAnyIndent(super.parseFlowCollection());
  }

  override parseQuotedScalar(): Lexing {
    return this.atAnyIndent(super.parseQuotedScalar());
  }

  /** Inside brackets, `?` always starts a key, and a lone `-` is text. */
  override parsePlainScalar(): Lexing {
    return this.flowLevel > 0 && this.peek(1) === '?' ? this.keyIndicator() : super.parsePlainScalar();
  }

  override pushIndicators(): Generator<string, number> {
    return this.flowLevel > 0 && /^(?:-\S|:\s)/.test(this.peek(2)) ? this.pushCount(0) : super.pushIndicators();
  }

  private *keyIndicator(): Lexing {
    yield* this.pushCount(1);
    return 'flow';
  }

  private *atAnyIndent(lexing: Lexing): Lexing {
    const { indentNext } = this;
    this.indentNext = 0;
    const next = yield* lexing;
    this.indentNext = indentNext;
    return next;
  }
}
