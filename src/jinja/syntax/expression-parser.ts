import { TemplateError } from '../../python/errors.js';
import { parseInteger } from '../../python/numbers.js';
import type { ArithmeticOperator, ComparisonOperator } from '../../python/operators.js';
import { hasTemplateSyntax, PyFloat, type Value } from '../../python/values.js';
import type { Arguments, Expression, PluginCall, PluginUse } from './nodes.js';
import { describeToken, type TokenStream } from './token-stream.js';

export const NAMED_CONSTANTS = new Map<string, Value>([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
  ['none', null],
  ['None', null],
]);

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=', 'in'] as const;

export class ExpressionParser {
  /** Every use of a filter or test so far, in order; `guarded` ones lie under an `if`. */
  readonly plugins: (PluginUse & { guarded: boolean })[] = [];
  /** Every variable name so far, in order. */
  readonly names: string[] = [];
  guarded = false;

  constructor(private readonly tokens: TokenStream) {}

  expression(allowChoice = true): Expression {
    return this.tokens.nested(() => (allowChoice ? this.choice() : this.or()));
  }

  /** One expression, or several with commas and no brackets. */
  tuple({ allowChoice = true, bracketed = false } = {}): Expression {
    const { tokens } = this;
    const items: Expression[] = [];
    while (!this.atTupleEnd()) {
      const item = this.expression(allowChoice);
      const more = tokens.skip(',');
      if (!more && items.length === 0) return item;
      items.push(item);
      if (!more) break;
    }
    if (items.length === 0 && !bracketed) tokens.fail(`Expected an expression, got '${describeToken(tokens.current)}'`);
    return { type: 'tuple', items };
  }

  atTupleEnd(): boolean {
    const { kind } = this.tokens.current;
    return kind === 'variable_end' || kind === 'block_end' || this.tokens.at(')');
  }

  filterCall(): PluginCall {
    const name = this.pluginName('filter');
    return { name, args: this.tokens.at('(') ? this.callArguments() : { positional: [], keywords: [] } };
  }

  private choice(): Expression {
    const firstUse = this.plugins.length;
    let result = this.or();
    while (this.tokens.at('if')) {
      const { line } = this.tokens.next();
      const test = this.or();
      const whenFalse = this.tokens.skip('else') ? this.expression() : undefined;
      result = { type: 'choice', test, whenTrue: result, whenFalse, line };
      for (const use of this.plugins.slice(firstUse)) use.guarded = true;
    }
    return result;
  }

  private or(): Expression {
    let left = this.and();
    while (this.tokens.skip('or')) left = { type: 'or', left, right: this.and() };
    return left;
  }

  private and(): Expression {
    let left = this.not();
    while (this.tokens.skip('and')) left = { type: 'and', left, right: this.not() };
    return left;
  }

  private not(): Expression {
    return this.tokens.skip('not') ? { type: 'not', operand: this.tokens.nested(() => this.not()) } : this.comparison();
  }

  private comparison(): Expression {
    const { tokens } = this;
    const first = this.sum();
    const rest: [ComparisonOperator, Expression][] = [];
    for (;;) {
      const negated = tokens.at('in', 1) && tokens.skip('not');
      const operator = tokens.skipAny(COMPARISONS);
      if (!operator) return rest.length === 0 ? first : { type: 'compare', first, rest };
      rest.push([negated ? 'not in' : operator, this.sum()]);
    }
  }

  private sum(): Expression {
    return this.leftToRight(['+', '-'], () => this.concatenation());
  }

  private concatenation(): Expression {
    const first = this.product();
    const items = [first];
    while (this.tokens.skip('~')) items.push(this.product());
    return items.length === 1 ? first : { type: 'concat', items };
  }

  private product(): Expression {
    return this.leftToRight(['*', '/', '//', '%'], () => this.leftToRight(['**'], () => this.filtered(this.signed())));
  }

  private leftToRight(operators: ArithmeticOperator[], operand: () => Expression): Expression {
    let left = operand();
    for (let operator = this.tokens.skipAny(operators); operator; operator = this.tokens.skipAny(operators)) {
      left = { type: 'arithmetic', operator, left, right: operand() };
    }
    return left;
  }

  private signed(): Expression {
    const operator = this.tokens.skipAny(['-', '+'] as const);
    if (operator) return { type: 'sign', operator, operand: this.tokens.nested(() => this.signed()) };
    return this.postfix(this.primary());
  }

  private primary(): Expression {
    const { tokens } = this;
    if (tokens.skip('(')) {
      const inner = this.tuple({ bracketed: true });
      tokens.expect(')');
      return inner;
    }
    if (tokens.skip('[')) return { type: 'list', items: this.separated(']', () => this.expression()) };
    if (tokens.skip('{')) return { type: 'dict', entries: this.separated('}', () => this.entry()) };
    const token = tokens.next();
    if (token.kind === 'integer') return this.integer(token.text);
    if (token.kind === 'float') return this.float(token.text);
    if (token.kind === 'string') {
      let { text } = token;
      while (tokens.current.kind === 'string') text += tokens.next().text;
      return hasTemplateSyntax(text) ? { type: 'embedded', text } : { type: 'constant', value: text };
    }
    if (token.kind !== 'name') return tokens.fail(`unexpected '${describeToken(token)}'`);
    const value = NAMED_CONSTANTS.get(token.text);
    if (value !== undefined) return { type: 'constant', value };
    this.names.push(token.text);
    return { type: 'name', name: token.text };
  }

  private integer(text: string): Expression {
    return { type: 'constant', value: parseInteger(text, 0) ?? this.tokens.fail('integer is too long') };
  }

  private float(text: string): Expression {
    const size = Number(text.replaceAll('_', ''));
    if (size === Infinity) throw new TemplateError(`${text} is too large for a float`);
    return { type: 'constant', value: new PyFloat(size) };
  }

  private entry(): [Expression, Expression] {
    const key = this.expression();
    this.tokens.expect(':');
    return [key, this.expression()];
  }

  private separated<T>(closer: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.tokens.skip(closer)) {
      if (items.length > 0) this.tokens.expect(',');
      if (items.length > 0 && this.tokens.skip(closer)) break;
      items.push(parseItem());
    }
    return items;
  }

  private postfix(start: Expression): Expression {
    const { tokens } = this;
    for (let owner = start; ; ) {
      if (tokens.at('(')) owner = { type: 'call', callee: owner, args: this.callArguments() };
      else if (tokens.skip('[')) owner = this.subscript(owner);
      else if (tokens.skip('.')) {
        const { kind, text } = tokens.next();
        if (kind !== 'name' && kind !== 'integer') tokens.fail('expected name or number');
        owner =
          kind === 'name' ? { type: 'attribute', owner, name: text } : { type: 'item', owner, key: this.integer(text) };
      } else return owner;
    }
  }

  private subscript(owner: Expression): Expression {
    const { tokens } = this;
    if (tokens.skip(']')) return { type: 'item', owner, key: { type: 'tuple', items: [] } };
    const bound = (): Expression | undefined => (tokens.at(':') || tokens.at(']') ? undefined : this.expression());
    const first = bound();
    if (first && !tokens.at(':')) {
      const items = [first];
      while (!tokens.skip(']')) {
        tokens.expect(',');
        items.push(this.expression());
      }
      return { type: 'item', owner, key: items.length === 1 ? first : { type: 'tuple', items } };
    }
    const bounds = [first];
    while (bounds.length < 3 && tokens.skip(':')) bounds.push(bound());
    tokens.expect(']');
    return { type: 'slice', owner, bounds };
  }

  private filtered(start: Expression): Expression {
    for (let input = start; ; ) {
      if (this.tokens.skip('|')) input = { type: 'filter', input, ...this.filterCall() };
      else if (this.tokens.skip('is')) input = this.test(input);
      else if (this.tokens.at('(')) input = { type: 'call', callee: input, args: this.callArguments() };
      else return input;
    }
  }

  private test(input: Expression): Expression {
    const { tokens } = this;
    const negated = tokens.skip('not');
    const name = this.pluginName('test');
    let args: Arguments = { positional: [], keywords: [] };
    if (tokens.at('(')) args = this.callArguments();
    else if (this.atBareArgument()) {
      if (tokens.at('is')) tokens.fail('You cannot chain multiple tests with is');
      args.positional.push(this.postfix(this.primary()));
    }
    const test: Expression = { type: 'test', input, name, args };
    return negated ? { type: 'not', operand: test } : test;
  }

  private atBareArgument(): boolean {
    const { kind, text } = this.tokens.current;
    if (kind === 'name') return !['else', 'or', 'and'].includes(text);
    return kind === 'string' || kind === 'integer' || kind === 'float' || this.tokens.at('[') || this.tokens.at('{');
  }

  private pluginName(kind: PluginUse['kind']): string {
    const { line } = this.tokens.current;
    let name = this.tokens.expectKind('name');
    while (this.tokens.skip('.')) name += `.${this.tokens.expectKind('name')}`;
    this.plugins.push({ kind, name, line, guarded: this.guarded });
    return name;
  }

  private callArguments(): Arguments {
    const { tokens } = this;
    const args: Arguments = { positional: [], keywords: [] };
    const ensure = (valid: boolean): void => {
      if (!valid || args.spreadKeywords) tokens.fail('invalid syntax for function call expression');
    };
    tokens.expect('(');
    this.separated(')', () => {
      if (tokens.skip('*')) {
        ensure(!args.spread);
        args.spread = this.expression();
      } else if (tokens.skip('**')) {
        ensure(true);
        args.spreadKeywords = this.expression();
      } else if (tokens.current.kind === 'name' && tokens.at('=', 1)) {
        const name = tokens.next().text;
        ensure(true);
        if (args.keywords.some(([other]) => other === name))
          throw new TemplateError(`keyword argument repeated: ${name}`);
        tokens.next();
        args.keywords.push([name, this.expression()]);
      } else {
        ensure(!args.spread && args.keywords.length === 0);
        args.positional.push(this.expression());
      }
    });
    return args;
  }
}
