import type { Scope } from '../../../jinja/plugin.js';
import type { Expression, Statement } from '../../../jinja/syntax/nodes.js';
import { parse } from '../../../jinja/syntax/parse.js';
import { UnsupportedError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { type Raw, Template } from '../../../python/values.js';
import { withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import type { Loader } from '../load/loader.js';
import type { Task } from '../load/model.js';
import { valuesWrittenFor } from '../load/written-text.js';
import type { RunHost } from '../play/host.js';

interface TaskOnHost {
  task: Task;
  host: RunHost;
  scope: Scope;
  loader: Loader;
}

/** Filters that give only strings that they were given. */
const HANDS_ON =
  /^(d|default|mandatory|ternary|first|last|list|flatten|unique|sort|reverse|union|difference|intersect|combine|dict2items|(select|reject)(attr)?)$/;

/** The variables whose strings an expression may give. Undefined stands for a string that it makes itself. */
function sourcesOf(node: Expression | undefined): (string | undefined)[] {
  switch (node?.type) {
    case 'name':
      return [node.name];
    case 'attribute':
    case 'item':
      return sourcesOf(node.owner);
    case 'and':
    case 'or':
      return [node.left, node.right].flatMap(sourcesOf);
    case 'choice':
      return [node.whenTrue, node.whenFalse].flatMap(sourcesOf);
    case 'list':
    case 'tuple':
      return node.items.flatMap(sourcesOf);
    case 'filter': {
      const name = withoutBuiltinPrefix(node.name);
      if (/^(bool|int|float|length|count)$/.test(name)) return [];
      const inputs = /^(select|reject)/.test(name) ? [node.input] : [node.input, ...node.args.positional];
      return HANDS_ON.test(name) ? inputs.flatMap(sourcesOf) : [undefined];
    }
    case 'constant':
      return typeof node.value === 'string' ? [undefined] : [];
    case undefined:
    case 'not':
    case 'compare':
    case 'test':
      return [];
    default:
      return [undefined];
  }
}

function sourcesOfTemplate({ source }: Template): (string | undefined)[] {
  let body: Statement[];
  try {
    ({ body } = parse(source, 'inline'));
  } catch (error) {
    if (error instanceof TemplateError) return [];
    throw error;
  }
  const [only] = body;
  return body.length === 1 && only?.type === 'print' ? only.values.flatMap(sourcesOf) : [undefined];
}

/** What was written for a variable. Null for a result or a fact, which nobody wrote. */
function originsOf({ task, host, scope, loader }: TaskOnHost, name: string): Raw[] | null {
  const control = task.node.get('loop_control');
  const loopVariable = (control instanceof Map && control.get('loop_var')) || 'item';
  if (task.loop && name === loopVariable)
    return /^(items|list|dict)$/.test(task.loop.lookup ?? 'list') ? [task.loop.items] : null;
  const raw = scope.get(name);
  if (raw === undefined) return [];
  if (!host.assigned.has(name)) return name === 'ansible_facts' || host.facts.get(name) === raw ? null : [raw];
  const written = valuesWrittenFor(loader.sources.contents, name);
  return written.length > 0 ? written : null;
}

/**
 * Ansible evaluates a string only if it came unchanged from the user's files. This one stands in them, but a module
 * or a filter may have made an equal one. So the task is refused unless its expressions can only hand strings on.
 */
export function refuseIfMaybeMade(task: TaskOnHost, text: string): void {
  const { node, context, action } = task.task;
  const conditions = ['until', 'changed_when', 'failed_when'].map((keyword) => node.get(keyword));
  const pending = new Set([...context.when, ...conditions, action.args.get('var'), action.args.get('that')]);
  const isWhole = (raw: Raw | undefined) => !(raw instanceof Template) || /^\s*\{[{%].*[}%]\}\s*$/s.test(raw.source);
  for (const raw of pending) {
    if (raw instanceof Map || Array.isArray(raw)) for (const item of raw.values()) pending.add(item);
    if (!(raw instanceof Template) || !isWhole(raw)) continue;
    for (const name of sourcesOfTemplate(raw)) {
      const origins = name === undefined ? null : originsOf(task, name);
      if (origins === null) {
        throw new UnsupportedError(
          `Ansible evaluates "${text}" only if it came unchanged from your files, and ${raw.source} may have made it.`,
          { location: raw.location, fix: 'Write the expression out, or run with --engine ansible.' },
        );
      }
      for (const origin of origins) pending.add(origin);
    }
  }
}
