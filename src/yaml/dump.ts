import type { Raw } from '../python/values.js';
import { type DumpNode, represent } from './dump/represent.js';
import { chooseStyle, keepsLastBreaks, LINE_BREAK, type ScalarStyle, writeScalar } from './dump/scalar-styles.js';
import { Writer } from './dump/writer.js';
import { scalarKind } from './scalars.js';

export type { ScalarStyle };

export interface DumpOptions {
  indent?: number | undefined;
  /** Negative for no folding. Default: 80. */
  width?: number | undefined;
  /** Null writes collections that hold only scalars in flow style. Default: false. */
  flowStyle?: boolean | null | undefined;
  /** Default: false. */
  sortKeys?: boolean | undefined;
  scalarStyle?: ScalarStyle | undefined;
  explicitStart?: boolean | undefined;
  explicitEnd?: boolean | undefined;
  /** The ciphertext to write in place of a string. */
  vaultedForm?: ((plain: string) => string | undefined) | undefined;
}

interface Place {
  /** Of the enclosing collection; -1 at the top. */
  indent: number;
  inFlow?: boolean;
  inMapping?: boolean;
  isKey?: boolean;
}

const BLOCK_TAGS = new Map([
  ['binary', '!!binary'],
  ['vault', '!vault'],
]);
const LONGEST_SIMPLE_KEY = 128;

/** As PyYAML with libyaml writes it. A template is written as its source. */
export function dumpYaml(raw: Raw, options: DumpOptions = {}): string {
  return new Dumper(options).document(represent(raw, options));
}

class Dumper {
  private readonly out: Writer;
  private readonly step: number;
  private readonly written = new Set<DumpNode>();
  private openEnded = false;

  constructor(private readonly options: DumpOptions) {
    const { indent = 2, width = 80 } = options;
    this.step = indent > 1 && indent < 10 ? indent : 2;
    this.out = new Writer(width < 0 ? Number.POSITIVE_INFINITY : width > 2 * this.step ? width : 80);
  }

  document(root: DumpNode): string {
    if (this.options.explicitStart) this.out.write('---');
    this.node(root, { indent: -1 });
    this.out.indent(0);
    return this.out.text + (this.options.explicitEnd || this.openEnded ? '...\n' : '');
  }

  private node(node: DumpNode, place: Place): void {
    if (node.anchor) {
      const again = this.written.has(node);
      this.out.word((again ? '*' : '&') + node.anchor + (again && place.isKey ? ' ' : ''));
      this.written.add(node);
      if (again) return;
    }
    const inner = Math.max(place.indent, 0) + this.step;
    if (node.kind === 'scalar') this.scalar(node, place, inner);
    else if (place.inFlow || this.isFlow(node)) this.flow(node, inner);
    else if (place.indent < 0) this.block(node, 0);
    else this.block(node, node.kind === 'list' && place.inMapping && !this.out.onlyIndented ? place.indent : inner);
  }

  private isFlow(node: DumpNode & { kind: 'list' | 'mapping' }): boolean {
    const { flowStyle = false, scalarStyle } = this.options;
    const children = node.kind === 'list' ? node.items : node.entries.flat();
    if (children.length === 0) return true;
    return (
      flowStyle ?? (!scalarStyle && children.every((child) => child.kind === 'scalar' && !BLOCK_TAGS.has(child.tag)))
    );
  }

  private scalar(
    { tag, text }: DumpNode & { kind: 'scalar' },
    { inFlow = false, isKey = false }: Place,
    indent: number,
  ): void {
    const place = { inFlow, isKey, indent };
    const requested = BLOCK_TAGS.has(tag) ? '|' : (this.options.scalarStyle ?? '');
    const style = chooseStyle(text, requested, scalarKind(text) === tag, place);
    if (tag !== 'str' && style !== '') this.out.word(BLOCK_TAGS.get(tag) ?? '!');
    writeScalar(this.out, text, style, place, this.step);
    if (style === '|' || style === '>') this.openEnded = keepsLastBreaks(text);
  }

  private flow(node: DumpNode & { kind: 'list' | 'mapping' }, indent: number): void {
    const { out } = this;
    const place = { indent, inFlow: true };
    out.word(node.kind === 'list' ? '[' : '{');
    out.afterSpace = true;
    for (const [index, entry] of (node.kind === 'list' ? node.items : node.entries).entries()) {
      if (index > 0) out.write(',');
      if (out.pastWidth) out.indent(indent);
      if (!Array.isArray(entry)) {
        this.node(entry, place);
        continue;
      }
      if (!this.simpleKey(entry[0], place)) {
        out.word('?');
        this.node(entry[0], place);
        if (out.pastWidth) out.indent(indent);
        out.word(':');
      }
      this.node(entry[1], place);
    }
    out.write(node.kind === 'list' ? ']' : '}');
  }

  private block(node: DumpNode & { kind: 'list' | 'mapping' }, indent: number): void {
    const { out } = this;
    const place = { indent, inMapping: node.kind === 'mapping' };
    for (const entry of node.kind === 'list' ? node.items : node.entries) {
      out.indent(indent);
      if (!Array.isArray(entry)) out.bullet('-');
      else if (!this.simpleKey(entry[0], place)) {
        out.bullet('?');
        this.node(entry[0], place);
        out.indent(indent);
        out.bullet(':');
      }
      this.node(Array.isArray(entry) ? entry[1] : entry, place);
    }
  }

  /** Writes `key:`, if the key is short enough to need no `?`. */
  private simpleKey(key: DumpNode, place: Place): boolean {
    if (key.kind !== 'scalar' || LINE_BREAK.test(key.text) || Buffer.byteLength(key.text) > LONGEST_SIMPLE_KEY)
      return false;
    this.node(key, { ...place, isKey: true });
    this.out.write(':');
    return true;
  }
}
