import type { Expression, MacroDefinition, Statement, Target } from './nodes.js';

/** The names that a scope looks up, by its body, for scopes that may leave some of them unreached. */
export const branchingScopes = new WeakMap<Statement[], readonly string[]>();

/** For each name that a scope mentions, whether the first mention sets it, outside any `if`. */
type Mentions = Map<string, boolean>;

/** What a scope holds: code that runs in it, after setting `targets`. */
interface Scope {
  targets?: Target[];
  expressions?: unknown;
  body: Statement[];
}

/**
 * When a scope's first mention of a name sets it, Jinja never looks the name up among the variables, not even
 * for a loop or macro that runs before the `set`. Marks the uses of such names, and gives the others that the scope itself
 * mentions: Jinja looks those up as it enters the scope.
 */
export function markLateNames(scope: Scope, outer: Mentions = new Map()): string[] {
  const mentions = new Map(outer);
  const inner: Scope[] = [];
  let branches = false;
  const mention = (name: string, sets: boolean): boolean => mentions.get(name) ?? (mentions.set(name, sets) && sets);
  const read = (code: unknown): void => {
    for (const node of nodesIn(code)) {
      if (node.type === 'name') node.isLocal = mention(node.name, false);
      else branches = true;
    }
  };
  const write = (target: Target, always: boolean): void => {
    if (target.type === 'unpack') for (const part of target.targets) write(part, always);
    else if (target.type === 'member') mention(target.owner, false);
    else mention(target.name, always);
  };

  function visit(node: Statement, always: boolean): void {
    switch (node.type) {
      case 'if':
        branches = true;
        for (const { test, body } of [...node.branches, { test: undefined, body: node.otherwise }]) {
          read(test);
          for (const statement of body) visit(statement, false);
        }
        return;
      case 'for':
        read(node.items);
        inner.push({ targets: [node.target], expressions: node.filter, body: node.body }, { body: node.otherwise });
        return;
      case 'set':
        read(node.value);
        write(node.target, always);
        return;
      case 'capture':
        write(node.target, always);
        inner.push({ expressions: node.filters, body: node.body });
        return;
      case 'filter':
        read(node.filters);
        inner.push({ body: node.body });
        return;
      case 'with':
        read(node.bindings.map(([, value]) => value));
        inner.push({ targets: node.bindings.map(([target]) => target), body: node.body });
        return;
      case 'macro':
        mention(node.macro.name, always);
        inner.push(macroScope(node.macro));
        return;
      case 'call':
        read(node.call);
        inner.push(macroScope(node.caller));
        return;
      case 'block':
        markLateNames({ body: node.body });
        return;
      default:
        read(node);
    }
  }

  for (const target of scope.targets ?? []) write(target, true);
  read(scope.expressions);
  for (const statement of scope.body) visit(statement, true);
  for (const nested of inner) markLateNames(nested, mentions);
  const names = [...mentions].flatMap(([name, isSet]) => (isSet ? [] : [name]));
  if (branches)
    branchingScopes.set(
      scope.body,
      names.filter((name) => !outer.has(name)),
    );
  return names;
}

function macroScope({ parameters, body }: MacroDefinition): Scope {
  const targets = parameters.map(({ name }): Target => ({ type: 'name', name }));
  return { targets, expressions: parameters.map(({ fallback }) => fallback), body };
}

/** The names in some code, and what chooses between its parts. */
function nodesIn(code: unknown): Expression[] {
  const nodes: Expression[] = [];
  const pending = [code];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== 'object' || part === null) continue;
    if ('type' in part && /^(name|choice|and|or)$/.test(String(part.type))) nodes.push(part as Expression);
    for (const child of Object.values(part)) pending.push(child);
  }
  return nodes;
}
