import { TemplateError } from '../../python/errors.js';
import { type Raw, Template } from '../../python/values.js';
import { unwatched } from '../deprecations.js';
import type { Scope } from '../plugin.js';
import type { Program } from '../syntax/nodes.js';
import { parse } from '../syntax/parse.js';
import type { Frame } from './frame.js';

/** A call of a lookup that runs a command or may write a password file. */
const LOOKUP_WITH_EFFECT = /\b(?:lookup|query|q)\s*\(\s*['"][\w.]*(?:pipe|lines|password)/;

const templatesByValue = new WeakMap<object, Template[]>();
const namesByTemplate = new WeakMap<Template, string[]>();
const branching = new WeakMap<Program, boolean>();

function remembered<Key extends object, T>(memory: WeakMap<Key, T>, key: Key, workOut: () => T): T {
  if (!memory.has(key)) memory.set(key, workOut());
  return memory.get(key) as T;
}

function templatesIn(raw: Raw | undefined): Template[] {
  if (raw instanceof Template) return [raw];
  if (!(raw instanceof Map || Array.isArray(raw))) return [];
  return remembered(templatesByValue, raw, () => [...raw.values()].flatMap(templatesIn));
}

function namesIn(template: Template): string[] {
  return remembered(namesByTemplate, template, () => {
    try {
      return parse(template.source, 'inline').variables;
    } catch (error) {
      if (error instanceof TemplateError) return [];
      throw error;
    }
  });
}

function mayHaveEffect(first: Template, scope: Scope): boolean {
  const templates = new Set([first]);
  for (const template of templates) {
    if (LOOKUP_WITH_EFFECT.test(template.source)) return true;
    for (const name of namesIn(template)) for (const inner of templatesIn(scope.get(name))) templates.add(inner);
  }
  return false;
}

function hasBranches({ body }: Program): boolean {
  const parts = new Set<object>([body]);
  for (const part of parts) {
    if ('type' in part && /^(if|choice|and|or)$/.test(String(part.type))) return true;
    for (const child of Object.values(part)) if (typeof child === 'object' && child !== null) parts.add(child);
  }
  return false;
}

/**
 * Ansible works out each variable that a template names, and minds its failure only if it is reached. So all that an
 * unreached one can change is what its lookups do on the controller, and only those that may do something are run.
 */
export function runLookupsOfUnreachedVariables(program: Program, frame: Frame): void {
  if (!remembered(branching, program, () => hasBranches(program))) return;
  const { scope } = frame.rendering.context.templar;
  for (const name of program.variables) {
    const raw = scope.get(name);
    if (raw instanceof Template && unwatched(() => mayHaveEffect(raw, scope))) frame.find(name);
  }
}
