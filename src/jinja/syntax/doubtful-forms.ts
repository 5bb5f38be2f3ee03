import { UnsupportedError } from '../../model/errors.js';
import { limitError } from '../../python/limits.js';
import type { Expression, Program } from './nodes.js';

/** Jinja compiles each level to a pair of brackets, and Python reads no more than 200 inside one another. */
const MAX_LEVELS = 185;
const MARKS_HTML = /^(e|escape|forceescape|safe|tojson)$/;

/** Calls `visit` for each node, with the nodes around it, the nearest last. */
function walk(part: unknown, around: Expression[], visit: (node: Expression, around: Expression[]) => void): void {
  if (typeof part !== 'object' || part === null) return;
  const isNode = 'type' in part;
  if (isNode) {
    visit(part as Expression, around);
    around.push(part as Expression);
  }
  for (const child of Object.values(part)) walk(child, around, visit);
  if (isNode) around.pop();
}

const marksHtml = (node: Expression): boolean => node.type === 'filter' && MARKS_HTML.test(node.name);

function mapsToHtml(node: Expression): boolean {
  const [name] = node.type === 'filter' && node.name === 'map' ? node.args.positional : [];
  return name?.type === 'constant' && MARKS_HTML.test(String(name.value));
}

/** Text that is marked as HTML loses its mark here inside a list or dict, and as a filter's argument. */
function losesMark(node: Expression, around: Expression[]): boolean {
  if (around.some((outer) => outer.type === 'filter' && outer.name === 'join')) return false;
  const parent = around.at(-1);
  if (mapsToHtml(node)) return true;
  if (!marksHtml(node) || parent === undefined) return false;
  return parent.type === 'filter' ? parent.input !== node : /^(list|tuple|dict)$/.test(parent.type);
}

function mindsMark(node: Expression): boolean {
  if (node.type === 'arithmetic') return node.operator === '+' || node.operator === '%';
  return (node.type === 'filter' || node.type === 'test') && /^(e|escape|escaped)$/.test(node.name);
}

/** Refuses a template that we could render, where Ansible may fail or give other text. */
export function refuseDoubtfulForms({ body }: Program): void {
  let [lost, minded] = [false, false];
  walk(body, [], (node, around) => {
    if (around.length > MAX_LEVELS) throw limitError('A chain of operators or filters', MAX_LEVELS, 'steps');
    if (losesMark(node, around)) lost = true;
    else minded ||= mindsMark(node);
  });
  if (lost && minded) {
    throw new UnsupportedError('Adding to or escaping text that was marked as HTML inside a list is not supported', {
      fix: 'Run with --engine ansible.',
    });
  }
}
