import { dirname } from 'node:path';
import { InputError, type Location } from '../../../model/errors.js';
import { type Raw, type RawDict, sourceText, Template, trust } from '../../../python/values.js';
import { mergeVars, NO_VARS } from '../../../roles/merge-vars.js';
import { asList, checkVariableName, mappingAt, SETTINGS, wrongType } from '../../../roles/tasks/keywords.js';
import { locationOf } from '../../../yaml/locations.js';
import type { Context, PlayScope } from './model.js';

/** How deep imports, includes and role dependencies may nest.  */
const MAX_INCLUDE_DEPTH = 300;

export function emptyContext(play: PlayScope): Context {
  return {
    play,
    settings: new Map(),
    when: [],
    tags: [],
    environment: [],
    moduleDefaults: [],
    collections: [],
    vars: NO_VARS,
    includeParams: NO_VARS,
    role: undefined,
    includeDirs: [],
    depth: 0,
    handler: false,
  };
}

export function varsOf(node: RawDict): RawDict {
  const vars = mappingAt(node, 'vars');
  for (const name of vars.keys()) checkVariableName(name, vars, String(name));
  return vars;
}

function tagsOf(node: RawDict): Raw[] {
  const tags = node.get('tags') ?? [];
  if (Array.isArray(tags)) return tags;
  const text = sourceText(tags);
  if (text === undefined) throw wrongType(node, 'tags', 'a name or a list of names');
  return tags instanceof Template ? [tags] : text.split(',').map((tag) => trust(tag.trim()));
}

function moduleDefaultsOf(node: RawDict): RawDict[] {
  return asList(node.get('module_defaults')).map((entry) => {
    if (!(entry instanceof Map)) throw wrongType(node, 'module_defaults', 'a mapping from module names to arguments');
    return entry;
  });
}

/** The context inside `node`: a play, a role's entry, a block, an import or a task. */
export function narrow(outer: Context, node: RawDict): Context {
  const inner = { ...outer, enclosing: { node, outer: outer.enclosing } };
  let settings: Map<string, readonly Raw[]> | undefined;
  for (const [key, value] of node) {
    if (value === null || typeof key !== 'string') continue;
    if (SETTINGS.has(key)) {
      settings ??= new Map(outer.settings);
      inner.settings = settings.set(key, [value, ...(outer.settings.get(key) ?? [])]);
    } else if (key === 'when') inner.when = [...outer.when, ...asList(value).filter((condition) => condition !== null)];
    else if (key === 'tags') inner.tags = [...outer.tags, ...tagsOf(node)];
    else if (key === 'environment') inner.environment = [...outer.environment, ...asList(value)];
    else if (key === 'module_defaults') inner.moduleDefaults = [...outer.moduleDefaults, ...moduleDefaultsOf(node)];
    else if (key === 'collections') inner.collections = asList(value).flatMap((name) => sourceText(name) ?? []);
    else if (key === 'vars') inner.vars = mergeVars(outer.vars, varsOf(node));
  }
  return inner;
}

export function checkDepth(depth: number, location: Location | undefined): void {
  if (depth < MAX_INCLUDE_DEPTH) return;
  throw new InputError(`Includes, imports and roles nest more than ${MAX_INCLUDE_DEPTH} deep here.`, {
    location,
    fix: 'Look for a file or role that includes itself with nothing to end it.',
  });
}

/** The context inside the task file that `node` imports or includes by `name`. */
export function descend(outer: Context, name: string, node: RawDict): Context {
  checkDepth(outer.depth, locationOf(node));
  return { ...outer, depth: outer.depth + 1, includeDirs: [dirname(name), ...outer.includeDirs] };
}

export function emptyPlay(dir: string): PlayScope {
  return { dir, vars: NO_VARS, varsFiles: [], roles: [], roleDefaults: NO_VARS, roleVars: NO_VARS, handlers: [] };
}
