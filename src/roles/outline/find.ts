import { basename, resolve } from 'node:path';
import { didYouMean, InputError, type Location } from '../../model/errors.js';
import { hasTemplateSyntax } from '../../python/values.js';
import { listInWords } from '../../yaml/schema/validate.js';
import { type NodeKind, nodeAt, type Outline, type OutlineNode } from './outline.js';

const PLACE = /^(.+\.(?:ya?ml|json)):(\d+)$/;
/** What a play runs by itself, which no file shows. */
const IMPLICIT = /^(Gathering Facts$|Validating arguments against arg spec)/;

/** Whether the name `typed`, which may hold templates, could come out as `name`. */
export function couldRenderAs(typed: string, name: string): boolean {
  // What stands between the tags of an if or a for may not be there at all.
  const parts = typed.replace(/\{%.*%\}/s, '{{}}').split(/\{\{.*?\}\}|\{#.*?#\}/s);
  const [first = '', ...middle] = parts;
  const last = middle.pop();
  if (last === undefined) return typed === name;
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const part of middle) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}

function namesOf(node: OutlineNode): string[] {
  const name = node.name ?? node.action;
  if (name === undefined) return [];
  return 'role' in node.owner ? [name, `${basename(node.owner.role)} : ${name}`] : [name];
}

/** Nodes that `reference` names for sure: by the name as typed, as `role : name`, or by `file:line` of any of its lines. */
export function surelyNamed(outline: Outline, kinds: NodeKind[], reference: string): OutlineNode[] {
  const nodes = outline.nodes.filter((node) => kinds.includes(node.kind));
  const byName = nodes.filter((node) => namesOf(node).includes(reference));
  const [, file, digits] = PLACE.exec(reference) ?? [];
  if (byName.length > 0 || file === undefined) return byName;
  const line = Number(digits);
  const ending = resolve('/', file);
  const around = nodes.filter(
    ({ location, endLine }) => location.file.endsWith(ending) && location.line <= line && line <= endLine,
  );
  // Roles are read in order, so a path that several have means the role under test. Of nested blocks, the innermost.
  const first = nodes.find(({ location }) => location.file.endsWith(ending))?.location.file;
  return around.filter(({ location }) => location.file === first).slice(-1);
}

/** Nodes that `reference` names, or failing that, those whose templated name could give it. */
export function findNodes(outline: Outline, kinds: NodeKind[], reference: string): OutlineNode[] {
  const sure = surelyNamed(outline, kinds, reference);
  if (sure.length > 0 || PLACE.test(reference)) return sure;
  return outline.nodes.filter(
    (node) => kinds.includes(node.kind) && namesOf(node).some((name) => couldRenderAs(name, reference)),
  );
}

interface FindOptions {
  /** What a play runs by itself counts too. */
  orImplicit?: boolean;
  /** No run will show more, so an outline with gaps is no excuse, nor is a name that is nothing but a template. */
  certain?: boolean;
}

export function mustFind(
  outline: Outline,
  kinds: NodeKind[],
  reference: string,
  location: Location | undefined,
  { orImplicit, certain }: FindOptions = {},
): OutlineNode[] {
  const hasOwnText = (node: OutlineNode): boolean => node.name === reference || !couldRenderAs(node.name ?? '-', '');
  const found = findNodes(outline, kinds, reference).filter(
    (node) => !certain || PLACE.test(reference) || hasOwnText(node),
  );
  if (found.length > 0 || (orImplicit && IMPLICIT.test(reference))) return found;
  if (!certain && (!outline.complete || hasTemplateSyntax(reference))) return [];
  const [kind] = kinds;
  const what = PLACE.test(reference) ? `at ${reference}` : `named "${reference}"`;
  throw new InputError(`There is no ${kind} ${what}.`, { location, fix: suggestion(outline, kinds, reference) });
}

function suggestion(outline: Outline, kinds: NodeKind[], reference: string): string {
  const other = outline.nodes.find((node) => node.name === reference);
  if (other) return `That is a ${other.kind}; name a ${kinds[0]} here.`;
  const names = outline.nodes.filter((node) => kinds.includes(node.kind)).flatMap((node) => node.name ?? []);
  const lower = reference.toLowerCase();
  const alike =
    names.find((name) => name.toLowerCase() === lower) ?? names.find((name) => name.toLowerCase().includes(lower));
  const nearest = didYouMean(reference, names) ?? (alike && `Did you mean "${alike}"?`);
  if (nearest) return nearest;
  if (names.length > 0 && names.length <= 6) return `Use ${listInWords(names.map((name) => `"${name}"`))}.`;
  return `Use a ${kinds[0]}'s name as the role has it, or its place, such as tasks/main.yml:12.`;
}

/** A task or a block, as a run reports it. */
interface Sighting extends Location {
  name?: string | undefined;
  role?: string;
}

/** Tells the tasks or blocks of a run that `reference` names: by what they were called then, or by their place. */
export function isNamed(
  outline: Outline,
  reference: string,
  kind: 'task' | 'block' = 'task',
): (seen: Sighting) => boolean {
  // A block's name is never templated in a run, so it can only be matched by its pattern.
  const nodes = new Set<OutlineNode | undefined>(
    kind === 'block' ? findNodes(outline, [kind], reference) : surelyNamed(outline, [kind, 'handler'], reference),
  );
  return (seen) =>
    seen.name === reference || `${seen.role} : ${seen.name}` === reference || nodes.has(nodeAt(outline, seen, kind));
}
