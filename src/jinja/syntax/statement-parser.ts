import { UnsupportedError } from '../../model/errors.js';
import { ExpressionParser, NAMED_CONSTANTS } from './expression-parser.js';
import { markLateNames } from './late-names.js';
import type {
  BareStatement,
  BlockStatement,
  Expression,
  MacroDefinition,
  PluginCall,
  Program,
  Statement,
  Target,
} from './nodes.js';
import { describeToken, type TokenStream } from './token-stream.js';

const PYTHON_LOOP_DEPTH = 20;

export class StatementParser {
  private readonly expressions: ExpressionParser;
  private readonly blocks = new Map<string, BlockStatement>();
  private readonly open: { tag: string; ends: string[] }[] = [];

  constructor(private readonly tokens: TokenStream) {
    this.expressions = new ExpressionParser(tokens);
  }

  template(): Program {
    return this.program(this.statements());
  }

  /** An expression without braces, as a program that prints it. */
  expression(): Program {
    const value = this.expressions.expression();
    if (this.tokens.current.kind !== 'eof') this.tokens.fail('chunk after expression');
    return this.program([{ type: 'print', values: [value], line: 1 }]);
  }

  private program(body: Statement[]): Program {
    const requiredPlugins = this.expressions.plugins.filter((use) => !use.guarded);
    return { body, blocks: this.blocks, requiredPlugins, variables: markLateNames({ body }) };
  }

  /** Reads up to the end of the template, or up to the name of a tag that ends the innermost open one. */
  private statements(): Statement[] {
    const { tokens } = this;
    const body: Statement[] = [];
    while (tokens.current.kind !== 'eof') {
      const { kind, text, line } = tokens.next();
      if (kind === 'data') body.push({ type: 'text', text, line });
      else if (kind === 'variable_begin') {
        body.push({ type: 'print', values: [this.expressions.tuple()], line });
        tokens.expectKind('variable_end');
      } else {
        if (this.open.at(-1)?.ends.some((end) => tokens.at(end))) return body;
        body.push({ ...tokens.nested(() => this.statement()), line });
        tokens.expectKind('block_end');
      }
    }
    return this.open.length > 0 ? this.failInside('Unexpected end of template.') : body;
  }

  private failInside(problem: string): never {
    const innermost = this.open.at(-1);
    if (!innermost) this.tokens.fail(problem);
    const requested = innermost.ends.map((end) => `'${end}'`).join(' or ');
    this.tokens.fail(
      `${problem} Jinja was looking for the following tags: ${requested}. ` +
        `The innermost block that needs to be closed is '${innermost.tag}'.`,
    );
  }

  /** A tag's body, and the name of the tag that ended it. */
  private section(tag: string, ends: string[]): [Statement[], string] {
    this.tokens.skip(':');
    this.tokens.expectKind('block_end');
    this.open.push({ tag, ends });
    const body = this.guarding(tag === 'if', () => this.statements());
    this.open.pop();
    return [body, this.tokens.next().text];
  }

  private body(tag: string): Statement[] {
    return this.section(tag, [`end${tag}`])[0];
  }

  private guarding<T>(guarded: boolean, parse: () => T): T {
    const before = this.expressions.guarded;
    this.expressions.guarded = guarded;
    const result = parse();
    this.expressions.guarded = before;
    return result;
  }

  private statement(): BareStatement {
    const { tokens, expressions } = this;
    if (tokens.current.kind !== 'name') tokens.fail('tag name expected');
    const tag = tokens.next().text;
    switch (tag) {
      case 'if':
        return this.guarding(true, () => this.conditional());
      case 'for':
        return this.loop();
      case 'set':
        return this.assignment();
      case 'with':
        return { type: 'with', bindings: this.untilTagEnd(() => this.binding()), body: this.body(tag) };
      case 'filter':
        return { type: 'filter', filters: [expressions.filterCall(), ...this.filters()], body: this.body(tag) };
      case 'macro':
        return { type: 'macro', macro: this.macroBody(tag, this.variableName(), this.parameters()) };
      case 'call':
        return this.callBlock();
      case 'print':
        return { type: 'print', values: this.untilTagEnd(() => expressions.expression()) };
      case 'block':
        return this.block();
      case 'extends':
        if (this.open.some((outer) => outer.tag !== 'if')) tokens.fail('cannot use extend from a non top-level scope');
        return { type: 'extends', template: expressions.expression() };
      case 'include':
        return this.include();
      case 'import':
        return this.import();
      case 'from':
        return this.importNames();
      case 'autoescape':
        return this.autoescape();
      default:
        return this.failInside(`Encountered unknown tag '${tag}'.`);
    }
  }

  private conditional(): BareStatement {
    const branches: { test: Expression; body: Statement[] }[] = [];
    for (;;) {
      const test = this.expressions.tuple({ allowChoice: false });
      const [body, end] = this.section('if', ['elif', 'else', 'endif']);
      branches.push({ test, body });
      if (end !== 'elif') return { type: 'if', branches, otherwise: end === 'else' ? this.body('if') : [] };
    }
  }

  private loop(): BareStatement {
    const { tokens } = this;
    if (this.open.filter(({ tag }) => tag === 'for').length >= PYTHON_LOOP_DEPTH)
      tokens.fail('too many statically nested blocks');
    const target = this.target(false, true);
    tokens.expect('in');
    const items = this.expressions.tuple({ allowChoice: false });
    const filter = tokens.skip('if') ? this.guarding(false, () => this.expressions.expression()) : undefined;
    const recursive = tokens.skip('recursive');
    const [firstName, blockCount] = [this.expressions.names.length, this.blocks.size];
    const [body, end] = this.section('for', ['endfor', 'else']);
    const definesLoop =
      recursive || this.blocks.size > blockCount || this.expressions.names.includes('loop', firstName);
    const otherwise = end === 'else' ? this.body('for') : [];
    return { type: 'for', target, items, filter, recursive, definesLoop, body, otherwise };
  }

  private assignment(): BareStatement {
    const target = this.target(true);
    if (this.tokens.skip('=')) return { type: 'set', target, value: this.expressions.tuple() };
    return { type: 'capture', target, filters: this.filters(), body: this.body('set') };
  }

  private binding(): [Target, Expression] {
    const target = this.target(false);
    this.tokens.expect('=');
    return [target, this.expressions.expression()];
  }

  private filters(): PluginCall[] {
    const filters: PluginCall[] = [];
    while (this.tokens.skip('|')) filters.push(this.expressions.filterCall());
    return filters;
  }

  private untilTagEnd<T>(parseItem: () => T): T[] {
    const items: T[] = [];
    while (this.tokens.current.kind !== 'block_end') {
      if (items.length > 0) this.tokens.expect(',');
      items.push(parseItem());
    }
    return items;
  }

  private target(allowMember: boolean, ofLoop = false): Target {
    const first = this.singleTarget(allowMember, ofLoop);
    if (!this.tokens.at(',')) return first;
    const targets = [first];
    while (this.tokens.skip(',') && !this.expressions.atTupleEnd())
      targets.push(this.singleTarget(allowMember, ofLoop));
    return { type: 'unpack', targets };
  }

  private singleTarget(allowMember: boolean, ofLoop: boolean): Target {
    const { tokens } = this;
    if (tokens.skip('(')) {
      const inner = tokens.nested(() => this.target(false, ofLoop));
      tokens.expect(')');
      return inner;
    }
    const name = this.variableName();
    if (allowMember && tokens.skip('.')) return { type: 'member', owner: name, name: tokens.expectKind('name') };
    if (name === 'loop' && (ofLoop || this.open.some(({ tag }) => tag === 'for'))) {
      tokens.fail("Can't assign to special loop variable in for-loop target");
    }
    return { type: 'name', name };
  }

  private variableName(): string {
    const token = this.tokens.next();
    if (token.kind !== 'name' || NAMED_CONSTANTS.has(token.text))
      this.tokens.fail(`can't assign to '${describeToken(token)}'`);
    return token.text;
  }

  private parameters(): MacroDefinition['parameters'] {
    const { tokens } = this;
    const parameters: MacroDefinition['parameters'] = [];
    tokens.expect('(');
    while (!tokens.skip(')')) {
      if (parameters.length > 0) tokens.expect(',');
      const name = this.variableName();
      const fallback = tokens.skip('=') ? this.expressions.expression() : undefined;
      if (!fallback && parameters.at(-1)?.fallback) tokens.fail('non-default argument follows default argument');
      if (parameters.some((other) => other.name === name)) tokens.fail(`duplicate argument '${name}'`);
      parameters.push({ name, fallback });
    }
    return parameters;
  }

  private macroBody(tag: string, name: string, parameters: MacroDefinition['parameters']): MacroDefinition {
    const firstName = this.expressions.names.length;
    const body = this.body(tag);
    const mentions = new Set(this.expressions.names.slice(firstName));
    for (const parameter of parameters) mentions.delete(parameter.name);
    return { name, parameters, body, mentions };
  }

  private callBlock(): BareStatement {
    const parameters = this.tokens.at('(') ? this.parameters() : [];
    const call = this.expressions.expression();
    if (call.type !== 'call') this.tokens.fail('expected call');
    return { type: 'call', call, caller: this.macroBody('call', 'caller', parameters) };
  }

  private block(): BareStatement {
    const { tokens } = this;
    const name = tokens.expectKind('name');
    const [scoped, required] = [tokens.skip('scoped'), tokens.skip('required')];
    const block: BlockStatement = { type: 'block', name, scoped, required, body: this.body('block') };
    if (required && block.body.some((inner) => inner.type !== 'text' || inner.text.trim() !== '')) {
      tokens.fail('Required blocks can only contain comments or whitespace');
    }
    if (this.blocks.has(name)) tokens.fail(`block '${name}' defined twice`);
    this.blocks.set(name, block);
    tokens.skip(name);
    return block;
  }

  private contextChoice(): boolean | undefined {
    const word = this.tokens.at('context', 1) ? this.tokens.skipAny(['with', 'without']) : undefined;
    if (word === undefined) return undefined;
    this.tokens.next();
    return word === 'with';
  }

  private include(): BareStatement {
    const { tokens } = this;
    const template = this.expressions.expression();
    const ignoreMissing = tokens.at('missing', 1) && tokens.skip('ignore') && tokens.skip('missing');
    return { type: 'include', template, ignoreMissing, withContext: this.contextChoice() ?? true };
  }

  private import(): BareStatement {
    const template = this.expressions.expression();
    this.tokens.expect('as');
    return { type: 'import', template, alias: this.variableName(), withContext: this.contextChoice() ?? false };
  }

  private importNames(): BareStatement {
    const { tokens } = this;
    const template = this.expressions.expression();
    const names: [string, string][] = [];
    let withContext: boolean | undefined;
    tokens.expect('import');
    do {
      withContext = this.contextChoice();
      if (withContext !== undefined) break;
      const name = this.variableName();
      if (name.startsWith('_')) tokens.fail('names starting with an underline can not be imported');
      names.push([name, tokens.skip('as') ? this.variableName() : name]);
      withContext = this.contextChoice();
    } while (withContext === undefined && tokens.skip(','));
    return { type: 'from', template, names, withContext: withContext ?? false };
  }

  private autoescape(): BareStatement {
    const setting = this.expressions.expression();
    const body = this.body('autoescape');
    if (setting.type === 'constant' && setting.value === false) return { type: 'with', bindings: [], body };
    throw new UnsupportedError('{% autoescape true %} is not supported', { fix: 'Use the escape filter.' });
  }
}
