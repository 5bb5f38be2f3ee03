import { relative } from 'node:path';
import type { TaskRecord } from '../../model/events.js';
import type { RunResult } from '../../model/results.js';
import { hasTemplateSyntax } from '../../python/values.js';
import { sourceLines } from '../../report/code-frame.js';
import { surelyNamed } from '../../roles/outline/find.js';
import { nodeAt, type Outline, type OutlineNode } from '../../roles/outline/index.js';
import type { Effect } from './effects.js';

const LONGEST_QUOTED_LINE = 100;

type Written = string | boolean | Written[] | { [key: string]: Written };

export interface Suggestion {
  section: string;
  subject: string;
  fields: Record<string, Written>;
}

function flow(value: Written): string {
  if (typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value === 'object')
    return `{ ${Object.entries(value)
      .map(([key, item]) => `${flow(key)}: ${flow(item)}`)
      .join(', ')} }`;
  const isPlain = /^[A-Za-z/][\w./ -]*$/.test(value) && !/^(y|n|yes|no|on|off|true|false|null)$| $/i.test(value);
  return isPlain ? value : JSON.stringify(value);
}

/** One line of YAML for `expect`. `host` narrows it to one of several. */
export function suggestionText({ section, subject, fields }: Suggestion, host?: string): string {
  const when: Suggestion['fields'] = host === undefined ? {} : { when: `inventory_hostname == '${host}'` };
  return `${section}: ${flow({ [subject]: { ...fields, ...when } })}`;
}

function contentFields(right: string[], wrong: string[]): Suggestion['fields'] | undefined {
  const onlyIn = (lines: string[], others: string[]): string | undefined => {
    const text = others.join('\n');
    const own = lines.filter(
      (line) => line.length <= LONGEST_QUOTED_LINE && !hasTemplateSyntax(line) && !text.includes(line),
    );
    return own.find((line) => !line.startsWith('#')) ?? own[0];
  };
  const [added, removed] = [onlyIn(right, wrong), onlyIn(wrong, right)];
  if (added !== undefined) return { contains: added };
  return removed === undefined ? undefined : { content: { not: { contains: removed } } };
}

function differingFields(right: Effect, wrong: Effect, mayQuote: boolean): Suggestion['fields'] | undefined {
  if (right.section !== wrong.section || right.section === 'symlinks') {
    const { lines: _, ...fields } = right.fields;
    return JSON.stringify(right) === JSON.stringify(wrong) ? undefined : fields;
  }
  for (const [name, value] of Object.entries(right.fields)) {
    const other = wrong.fields[name];
    if (!Array.isArray(value) || !Array.isArray(other)) {
      if (value !== other) return { [name]: value };
    } else if (name === 'lines') return mayQuote ? contentFields(value, other) : undefined;
    else if (value.some((item) => !other.includes(item))) return { [name]: value };
  }
  return undefined;
}

/** An expectation about the host that holds after the first run, and not after the mutant's. */
export function fromEffects(first: Effect[], mutant: Effect[], node: OutlineNode, mayQuote: boolean): Suggestion[] {
  const isPackage = ({ section }: Effect): boolean => section === 'packages';
  const ofThings = mutant.flatMap((wrong) => {
    const isPath = (each: Effect): boolean => each.section === 'files' || each.section === 'symlinks';
    const right = first.find(
      (each) => each.subject === wrong.subject && (each.section === wrong.section || (isPath(each) && isPath(wrong))),
    );
    const fields = right && differingFields(right, wrong, mayQuote);
    return right && fields ? [{ ...right, fields }] : [];
  });
  if (!mutant.some(isPackage)) return ofThings;
  const lacking = (effects: Effect[], others: Effect[], installed: boolean): Suggestion[] => {
    const names = new Set(others.filter(isPackage).map(({ subject }) => subject));
    const only = effects.filter((each) => isPackage(each) && !names.has(each.subject));
    return only.map((each) => ({ ...each, fields: { installed } }));
  };
  // The package that the task names is better than one that came with it.
  const source = sourceLines(node.location.file).slice(node.location.line - 1, node.endLine);
  const words = new Set(source.join(' ').match(/\w[\w.+-]*/g));
  const packages = [...lacking(first, mutant, true), ...lacking(mutant, first, false)];
  return [...packages.filter(({ subject }) => words.has(subject)), ...packages];
}

/** By its name where that is plain and no other has it, and else by its place. */
export function referenceTo(node: OutlineNode, outline: Outline, root: string): string {
  const { name, location } = node;
  const isUnique = name && !hasTemplateSyntax(name) && surelyNamed(outline, ['task', 'handler'], name).length === 1;
  return isUnique ? name : `${relative(root, location.file)}:${location.line}`;
}

/** For a dropped `notify`: a handler that no longer ran. */
export function fromHandlers(first: RunResult[], mutant: RunResult[], outline: Outline, root: string): Suggestion[] {
  const handlersOf = (runs: RunResult[]): TaskRecord[] =>
    runs.find(({ phase }) => phase === 'converge')?.tasks.filter((task) => task.handler && task.status !== 'skipped') ??
    [];
  const stillRun = new Set(handlersOf(mutant).map((task) => nodeAt(outline, task)));
  return handlersOf(first).flatMap((task) => {
    const node = nodeAt(outline, task);
    if (!node || stillRun.has(node)) return [];
    return [{ section: 'handlers', subject: referenceTo(node, outline, root), fields: { ran: true } }];
  });
}
