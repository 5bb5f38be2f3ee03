import type { BorrowedPlugins, PluginContext, Templar } from '../../../jinja/plugin.js';
import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import type { Kwargs, Value } from '../../../python/values.js';
import type { Project } from '../../../roles/project.js';
import type { Lender } from './lender.js';
import { type PluginKind, wordsInOwnPlugins } from './own-plugins.js';
import { fromWire, toWire, type Wire } from './wire.js';

/** Where a plugin was found: in the user's own folders, or in ansible-core or a collection. */
type Source = 'own' | 'installed' | null;
type Question = { variable: string } | { names: true };

export function borrowPlugins(lender: () => Lender, dirs: readonly string[], project: Project): BorrowedPlugins {
  const sources = new Map<string, Source>();
  const words = new Map<PluginKind, Set<string>>();

  const sourceOf = (kind: PluginKind, name: string): Source => {
    const key = `${kind} ${name}`;
    if (!sources.has(key)) sources.set(key, lender().callNow<Source>({ operation: 'find_plugin', kind, name }));
    return sources.get(key) ?? null;
  };

  const call = (kind: PluginKind, name: string, args: Value[], kwargs: Kwargs, { templar }: PluginContext): Value => {
    const request = {
      operation: 'call_plugin',
      kind,
      name,
      args: toWire(args),
      kwargs: toWire(kwargs),
      search_path: templar.host.searchPath ?? [],
    };
    try {
      return fromWire(lender().callNow<Wire, Question>(request, (question) => answer(question, templar)));
    } catch (error) {
      // Our own templar names the plugin that failed.
      if (error instanceof TemplateError) error.message = error.message.replace(/^The \w+ plugin '[^']*' failed: /, '');
      throw error;
    }
  };

  return {
    overrides(kind, name) {
      const known = words.get(kind) ?? wordsInOwnPlugins(kind, dirs, project);
      words.set(kind, known);
      return known.has(name) && sourceOf(kind, name) === 'own';
    },
    filter: (name) =>
      sourceOf('filter', name) ? (input, args, ...rest) => call('filter', name, [input, ...args], ...rest) : undefined,
    test: (name) =>
      sourceOf('test', name)
        ? (input, args, ...rest) => isTruthy(call('test', name, [input, ...args], ...rest))
        : undefined,
    lookup: (name) =>
      sourceOf('lookup', name) ? (terms, ...rest) => asList(call('lookup', name, terms, ...rest)) : undefined,
  };
}

/** A plugin reads the task's variables one at a time, since most of them are costly or fail to template. */
function answer(question: Question, templar: Templar): unknown {
  if ('names' in question) return [...templar.scope.names()];
  const raw = templar.scope.get(question.variable);
  const value = raw === undefined ? undefined : templar.resolve(raw);
  return value === undefined ? [] : [toWire(value)];
}

function asList(value: Value): Value[] {
  return Array.isArray(value) ? value : [value];
}
