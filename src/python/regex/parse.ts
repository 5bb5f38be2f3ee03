import { InputError } from '../../model/errors.js';
import { anchorNode, classTest, dotNode, foldOf, literalNode } from './characters.js';
import { RegexError } from './errors.js';
import { REGEX_LIMITS } from './limits.js';
import { FLAG_LETTERS, parseFlags } from './parse-flags.js';
import { parseSet } from './parse-set.js';
import { isGroupName, Scanner } from './scanner.js';
import { type Flags, type Node, type Pattern, type Width, widthOf } from './syntax.js';

const MAX_REPEAT = 2 ** 32 - 1;

export function parsePattern(source: string, flags: Flags, bytes: boolean): Pattern {
  return new PatternParser(source, flags, bytes).parse();
}

class PatternParser extends Scanner {
  private groupCount = 0;
  private readonly groupNames = new Map<string, number>();
  private readonly closedGroups = new Map<number, Width>();
  private readonly conditions: { index: number; at: number }[] = [];
  /** Inside a lookbehind, how many groups came before it. */
  private groupsBeforeLookbehind: number | undefined;
  private variableLookbehind = false;
  private depth = 0;

  constructor(
    source: string,
    private flags: Flags,
    bytes: boolean,
  ) {
    super(source, bytes);
  }

  parse(): Pattern {
    const root = this.choice();
    if (this.peek() !== undefined) throw this.error('unbalanced parenthesis');
    const unknown = this.conditions.find(({ index }) => index > this.groupCount);
    if (unknown) throw this.error(`invalid group reference ${unknown.index}`, unknown.at);
    if (this.variableLookbehind) throw new RegexError('look-behind requires fixed-width pattern');
    return { root, groupCount: this.groupCount, groupNames: this.groupNames };
  }

  private choice(): Node {
    const first = this.sequence(this.depth === 0);
    const options = [first];
    while (this.take('|')) options.push(this.sequence(false));
    return options.length === 1 ? first : { type: 'choice', options };
  }

  private sequence(atStart: boolean): Node {
    const items: Node[] = [];
    for (let char = this.peek(); char !== undefined && char !== '|' && char !== ')'; char = this.peek()) {
      if (this.flags.verbose && this.takeMatch(/[ \t-\r]+|#(?:\\[\s\S]|[^\n\\])*/y)) continue;
      if (this.quantify(items)) continue;
      this.at += char.length;
      const item = char === '(' ? this.parenthesis(atStart && items.length === 0) : this.atom(char);
      if (item) items.push(item);
    }
    return { type: 'sequence', items };
  }

  private quantify(items: Node[]): boolean {
    const start = this.at;
    const found = this.takeMatch(/[*+?]|\{(?!\})(\d*)(,?)(\d*)\}/y);
    if (!found) return false;
    const [symbol, low, comma, high] = found;
    const min = symbol === '+' ? 1 : Number(low ?? 0);
    let max = symbol === '?' ? 1 : Number.POSITIVE_INFINITY;
    if (high || comma === '') max = Number(high || low);
    if (min >= MAX_REPEAT || (high && max >= MAX_REPEAT)) throw new RegexError('the repetition number is too large');
    if (max < min) throw this.error('min repeat greater than max repeat', start + 1);
    const body = items.pop();
    if (!body || body.type === 'anchor') throw this.error('nothing to repeat', start);
    if (body.type === 'repeat') throw this.error('multiple repeat', start);
    const mode = this.take('?') ? 'lazy' : this.take('+') ? 'possessive' : 'greedy';
    items.push({ type: 'repeat', body, min, max, mode });
    return true;
  }

  private atom(char: string): Node {
    if (char === '[') return parseSet(this, this.flags);
    if (char === '.') return dotNode(this.flags);
    if (char === '^' || char === '$') return anchorNode(char, this.flags);
    if (char !== '\\') return literalNode(char.codePointAt(0) ?? 0, this.flags);
    const start = this.at;
    const octal = this.octal(false);
    if (octal !== undefined) return literalNode(octal, this.flags);
    const index = Number(this.takeMatch(/\d\d?/y)?.[0] ?? 0);
    if (index > this.groupCount) throw this.error(`invalid group reference ${index}`, start);
    if (index > 0) return this.reference(index, start - 1);
    const letter = this.escaped();
    if ('AZbB'.includes(letter)) return anchorNode(letter, this.flags);
    const test = classTest(letter, this.flags);
    return test ? { type: 'char', test } : literalNode(this.escapeCode(letter), this.flags);
  }

  private reference(index: number, at: number): Node {
    const width = this.closedGroups.get(index);
    if (!width) throw this.error('cannot refer to an open group', at);
    this.checkLookbehind(index);
    return { type: 'reference', index, fold: foldOf(this.flags), width };
  }

  private checkLookbehind(index: number): void {
    if (this.groupsBeforeLookbehind === undefined) return;
    if (!this.closedGroups.has(index)) throw this.error('cannot refer to an open group');
    if (index > this.groupsBeforeLookbehind)
      throw this.error('cannot refer to group defined in the same lookbehind subpattern');
  }

  /** Undefined for a comment, or flags for the whole pattern. */
  private parenthesis(atStart: boolean): Node | undefined {
    const open = this.at - 1;
    if (!this.take('?')) return this.group(open);
    if (this.take('P<')) return this.group(open, this.name('>'));
    if (this.take('P=')) return this.reference(this.namedIndex(this.name(')'), open + 4), open + 4);
    if (this.take(':')) return { type: 'sequence', items: [this.body(open)] };
    if (this.take('>')) return { type: 'atomic', body: this.body(open) };
    if (this.take('(')) return this.conditional(open);
    const look = this.takeMatch(/<?[=!]/y)?.[0];
    if (look) return this.look(open, look);
    if (this.take('#')) {
      if (!this.takeMatch(/(?:\\[\s\S]|[^\\)])*\)/y)) throw this.error('missing ), unterminated comment', open);
      return undefined;
    }
    if (`${FLAG_LETTERS}-`.includes(this.peek() ?? '?')) return this.flagged(open, atStart);
    const extension = this.takeMatch(/[P<].|[^P<]/suy)?.[0];
    if (extension === undefined) throw this.error('unexpected end of pattern', this.source.length);
    throw this.error(`unknown extension ?${extension}`, open + 1);
  }

  private body(open: number, parse = () => this.choice()): Node {
    if (++this.depth > REGEX_LIMITS.nesting) {
      throw new InputError(`A regular expression has groups nested more than ${REGEX_LIMITS.nesting} deep.`);
    }
    const body = parse();
    if (!this.take(')')) throw this.error('missing ), unterminated subpattern', open);
    this.depth--;
    return body;
  }

  private name(terminator: string): string {
    const start = this.at;
    const name = this.groupName(terminator);
    if (!isGroupName(name)) throw this.error(`bad character in group name '${name}'`, start);
    return name;
  }

  private namedIndex(name: string, at: number): number {
    const index = this.groupNames.get(name);
    if (index === undefined) throw this.error(`unknown group name '${name}'`, at);
    return index;
  }

  private group(open: number, name?: string): Node {
    const index = ++this.groupCount;
    if (name !== undefined) {
      const earlier = this.groupNames.get(name);
      if (earlier)
        throw this.error(`redefinition of group name '${name}' as group ${index}; was group ${earlier}`, open + 4);
      this.groupNames.set(name, index);
    }
    const body = this.body(open);
    this.closedGroups.set(index, widthOf(body));
    return { type: 'group', index, body };
  }

  private look(open: number, kind: string): Node {
    const negated = kind.endsWith('!');
    if (!kind.startsWith('<')) return { type: 'look', body: this.body(open), negated, behind: 0 };
    const outer = this.groupsBeforeLookbehind;
    this.groupsBeforeLookbehind ??= this.groupCount;
    const body = this.body(open);
    this.groupsBeforeLookbehind = outer;
    const [least, most] = widthOf(body);
    if (least !== most) this.variableLookbehind = true;
    return { type: 'look', body, negated, behind: least };
  }

  private conditional(open: number): Node {
    const at = this.at;
    const name = this.groupName(')');
    if (!isGroupName(name) && !/^\d+$/.test(name)) throw this.error(`bad character in group name '${name}'`, at);
    const index = isGroupName(name) ? this.namedIndex(name, at) : Number(name);
    if (index === 0) throw this.error('bad group number', at);
    this.conditions.push({ index, at });
    this.checkLookbehind(index);
    return this.body(open, () => {
      const yes = this.sequence(false);
      const no: Node = this.take('|') ? this.sequence(false) : { type: 'sequence', items: [] };
      if (this.peek() === '|') throw this.error('conditional backref with more than two branches');
      return { type: 'conditional', index, yes, no };
    });
  }

  private flagged(open: number, atStart: boolean): Node | undefined {
    const outer = this.flags;
    const { flags, global } = parseFlags(this, outer);
    if (global && !atStart) throw this.error('global flags not at the start of the expression', open);
    this.flags = flags;
    if (global) return undefined;
    const body = this.body(open);
    this.flags = outer;
    return { type: 'sequence', items: [body] };
  }
}
