import { CST } from 'yaml';
import type { LenientLexer } from './lexer.js';
import { TAB } from './mistakes.js';
import type { YamlSource } from './source.js';

/** Outside brackets, libyaml takes no tab where a key could start, even on a line that is otherwise empty. */
export class TabRule {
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
