import type { ArithmeticOperator, ComparisonOperator } from '../../python/operators.js';
import type { Value } from '../../python/values.js';

export interface Arguments {
  positional: Expression[];
  keywords: [string, Expression][];
  /** `*items` and `**entries`. */
  spread?: Expression;
  spreadKeywords?: Expression;
}

export interface PluginCall {
  name: string;
  args: Arguments;
}

export interface CallExpression {
  type: 'call';
  callee: Expression;
  args: Arguments;
}

export type Expression =
  | { type: 'constant'; value: Value }
  /** A string literal that itself holds template syntax. */
  | { type: 'embedded'; text: string }
  /** `isLocal`: only what the template itself has set counts, and no variable. */
  | { type: 'name'; name: string; isLocal?: boolean }
  | { type: 'list' | 'tuple' | 'concat'; items: Expression[] }
  | { type: 'dict'; entries: [Expression, Expression][] }
  | { type: 'attribute'; owner: Expression; name: string }
  | { type: 'item'; owner: Expression; key: Expression }
  | { type: 'slice'; owner: Expression; bounds: (Expression | undefined)[] }
  | CallExpression
  | ({ type: 'filter' | 'test'; input: Expression } & PluginCall)
  | { type: 'not'; operand: Expression }
  | { type: 'sign'; operator: '+' | '-'; operand: Expression }
  | { type: 'arithmetic'; operator: ArithmeticOperator; left: Expression; right: Expression }
  | { type: 'and' | 'or'; left: Expression; right: Expression }
  | { type: 'compare'; first: Expression; rest: [ComparisonOperator, Expression][] }
  | { type: 'choice'; test: Expression; whenTrue: Expression; whenFalse: Expression | undefined; line: number };

export type Target =
  | { type: 'name'; name: string }
  | { type: 'unpack'; targets: Target[] }
  | { type: 'member'; owner: string; name: string };

export interface MacroDefinition {
  name: string;
  parameters: { name: string; fallback: Expression | undefined }[];
  body: Statement[];
  /** Which of `caller`, `varargs` and `kwargs` the body mentions; it accepts only those. */
  mentions: ReadonlySet<string>;
}

export interface ForStatement {
  type: 'for';
  target: Target;
  items: Expression;
  filter: Expression | undefined;
  recursive: boolean;
  /** Without a mention of `loop`, a template that the body includes does not see it. */
  definesLoop: boolean;
  body: Statement[];
  otherwise: Statement[];
}

export interface BlockStatement {
  type: 'block';
  name: string;
  scoped: boolean;
  required: boolean;
  body: Statement[];
}

export type CompositionStatement =
  | BlockStatement
  | { type: 'extends'; template: Expression }
  | { type: 'include'; template: Expression; ignoreMissing: boolean; withContext: boolean }
  | { type: 'import'; template: Expression; alias: string; withContext: boolean }
  | { type: 'from'; template: Expression; names: [name: string, alias: string][]; withContext: boolean };

export type BareStatement =
  | { type: 'text'; text: string }
  | { type: 'print'; values: Expression[] }
  | { type: 'if'; branches: { test: Expression; body: Statement[] }[]; otherwise: Statement[] }
  | ForStatement
  | { type: 'set'; target: Target; value: Expression }
  | { type: 'capture'; target: Target; filters: PluginCall[]; body: Statement[] }
  | { type: 'filter'; filters: PluginCall[]; body: Statement[] }
  | { type: 'with'; bindings: [Target, Expression][]; body: Statement[] }
  | { type: 'macro'; macro: MacroDefinition }
  | { type: 'call'; call: CallExpression; caller: MacroDefinition }
  | CompositionStatement;

export type Statement = BareStatement & { line: number };

export interface PluginUse {
  kind: 'filter' | 'test';
  name: string;
  line: number;
}

export interface Program {
  body: Statement[];
  blocks: ReadonlyMap<string, BlockStatement>;
  /** Those that must exist before anything runs. One used under an `if` need only exist when it is reached. */
  requiredPlugins: PluginUse[];
  /** Those named outside loops, macros and blocks, reached or not. */
  variables: string[];
}
