import { Pair, type ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml';

const UNUSUAL = /[\t\u2028\u2029\ufeff]|\n(?:---|\.\.\.)/;
const PREAMBLE = /(?: *(?:#.*)?\n)*(?:---(?=\n))?/y;
const GAP = /(?: +#.*| *)\n(?: *(?:#.*)?\n)*( *)/y;
const SPACES = / */y;
const DASH = /-(?=[ \n])/y;
const KEY = /(\w[\w./-]{0,200}):(?=[ \n])/y;
const PLAIN = /(?:[^\s\-?:,[\]{}#&*!|>'"%@`]|-(?=[\w-]))(?:[^\n: ]+|:(?![ \n])| +(?![ #\n]|:[ \n]))*/y;
const FLOW_PLAIN = /[\w/.][\w/.=@+-]*(?: [\w/.=@+-]+)*/y;
const QUOTED = /'(?:[^'\n]|'')*'|"(?:[^"\\\n]|\\["\\nt])*"/y;
const BLOCK_HEADER = /([|>])(-?)\n(?=( +)[^ \n])/y;
const MAX_DEPTH = 50;
/** Longer lines, such as embedded data, would strain the patterns above. */
const LONG_LINE = /^.{20000}/m;

class NeedsFullParser extends Error {}

/**
 * Reads the plain style that most role files keep to, several times faster than the general parser.
 * Undefined for any other text, valid or not: the general parser alone judges that.
 */
export function parseOnFastPath(text: string): ParsedNode | undefined {
  try {
    return new FastPathReader(text.endsWith('\n') ? text : `${text}\n`).document();
  } catch (error) {
    if (error instanceof NeedsFullParser) return undefined;
    throw error;
  }
}

function placed(node: Scalar | YAMLMap | YAMLSeq, start: number, end: number): ParsedNode {
  node.range = [start, end, end];
  return node as ParsedNode;
}

class FastPathReader {
  private at = 0;
  /** The column of the entry that starts at `at`; -1 at the end of the text. */
  private column = 0;
  private lastEnd = 0;

  constructor(private readonly text: string) {}

  document(): ParsedNode {
    this.take(PREAMBLE);
    if (
      UNUSUAL.test(this.text.slice(this.at)) ||
      /[\t\u2028\u2029]/.test(this.text.slice(0, this.at)) ||
      LONG_LINE.test(this.text)
    )
      throw new NeedsFullParser();
    if (this.text[this.at] === '\n') this.nextLine();
    const root = this.block(0);
    if (this.column !== -1) throw new NeedsFullParser();
    return root;
  }

  private peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const found = this.peek(pattern);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private need(pattern: RegExp): RegExpExecArray {
    const found = this.take(pattern);
    if (!found) throw new NeedsFullParser();
    return found;
  }

  private nextLine(): void {
    const [, indent = ''] = this.need(GAP);
    this.column = this.at === this.text.length ? -1 : indent.length;
  }

  private scalar(source: string, type: Scalar.Type, start: number): ParsedNode {
    const node = new Scalar(source);
    node.source = source;
    node.type = type;
    this.lastEnd = this.at;
    return placed(node, start, this.at);
  }

  private key(): ParsedNode {
    const { 1: name = '', index } = this.need(KEY);
    return this.scalar(name, 'PLAIN', index);
  }

  private block(depth: number): ParsedNode {
    const { at: start, column } = this;
    if (depth > MAX_DEPTH) throw new NeedsFullParser();
    const node = this.peek(DASH) ? new YAMLSeq() : new YAMLMap();
    do {
      if (node instanceof YAMLMap) node.items.push(new Pair(this.key(), this.value(column, false, depth + 1)));
      else if (this.take(DASH)) node.items.push(this.value(column, true, depth + 1));
      else break;
    } while (this.column === column);
    if (this.column > column) throw new NeedsFullParser();
    return placed(node, start, this.lastEnd);
  }

  /** What follows the dash or the colon of an entry in `column`. */
  private value(column: number, inList: boolean, depth: number): ParsedNode {
    const afterMark = this.at;
    const gap = this.peek(GAP);
    this.take(SPACES);
    if (gap) {
      const empty = this.scalar('', 'PLAIN', this.at);
      this.at = afterMark;
      this.nextLine();
      const nested = this.column > column || (this.column === column && !inList && this.peek(DASH));
      return nested ? this.block(depth) : empty;
    }
    if (inList && (this.peek(KEY) || this.peek(DASH))) {
      this.column = column + 1 + this.at - afterMark;
      return this.block(depth);
    }
    const node = this.blockText(column) ?? this.inline(PLAIN, depth);
    this.nextLine();
    return node;
  }

  private inline(plain: RegExp, depth: number): ParsedNode {
    const start = this.at;
    const first = this.text[start];
    if (first === '[' || first === '{') return this.flow(first === '[' ? new YAMLSeq() : new YAMLMap(), depth + 1);
    if (first === '"') return this.scalar(JSON.parse(this.need(QUOTED)[0]), 'QUOTE_DOUBLE', start);
    if (first === "'")
      return this.scalar(this.need(QUOTED)[0].slice(1, -1).replaceAll("''", "'"), 'QUOTE_SINGLE', start);
    return this.scalar(this.need(plain)[0], 'PLAIN', start);
  }

  private flow(node: YAMLMap | YAMLSeq, depth: number): ParsedNode {
    if (depth > MAX_DEPTH) throw new NeedsFullParser();
    const start = this.at++;
    const close = node instanceof YAMLMap ? / *\}/y : / *\]/y;
    while (!this.take(close)) {
      this.need(node.items.length > 0 ? /, */y : SPACES);
      const key = node instanceof YAMLMap ? this.key() : undefined;
      this.take(SPACES);
      const value = this.inline(FLOW_PLAIN, depth);
      (node.items as unknown[]).push(key ? new Pair(key, value) : value);
    }
    this.lastEnd = this.at;
    return placed(node, start, this.at);
  }

  private blockText(column: number): ParsedNode | undefined {
    const header = this.take(BLOCK_HEADER);
    if (!header) return undefined;
    const [, style, strip, indent = ''] = header;
    const body = this.need(new RegExp(`(?:\\n*${indent}.*\\n)+`, 'y'))[0].replace(
      new RegExp(`^${indent}(?!$)`, 'gm'),
      '',
    );
    const oddSpaces = style === '|' ? /^ +$/m : /^ /m;
    if (indent.length <= column || oddSpaces.test(body) || this.peek(/(?: *\n)* +\n/y)) throw new NeedsFullParser();
    const lines = style === '|' ? body.slice(0, -1) : body.slice(0, -1).replace(/\n(\n*)/g, (_, blank) => blank || ' ');
    const node = this.scalar(
      strip ? lines : `${lines}\n`,
      style === '|' ? 'BLOCK_LITERAL' : 'BLOCK_FOLDED',
      header.index,
    );
    this.at--;
    return node;
  }
}
