import { didYouMean, UnsupportedError } from '../../model/errors.js';
import { DescribedError, TemplateError, TemplateSyntaxError, UndefinedError } from '../../python/errors.js';
import { guardMarkers, withMarkerReads } from '../../python/lazy.js';
import { Markup, withoutMarkup } from '../../python/markup.js';
import { CapturedFailure, Marker, markerOf, Undefined } from '../../python/undefined.js';
import type { Kwargs, Value } from '../../python/values.js';
import { ansibleFilters } from '../filters/ansible/index.js';
import { filters } from '../filters/index.js';
import { lookups } from '../lookups/index.js';
import type { Filter, Lookup, PluginContext, TemplateHost, Test } from '../plugin.js';
import { ansibleTests } from '../tests/ansible/index.js';
import { tests } from '../tests/index.js';

interface Plugins {
  filter: Filter;
  test: Test;
  lookup: Lookup;
}
export type PluginKind = keyof Plugins;

const TABLES: { [Kind in PluginKind]: ReadonlyMap<string, Plugins[Kind]> } = {
  filter: filters,
  test: tests,
  lookup: lookups,
};

/** Jinja's own plugins have no `ansible.legacy` name, apart from those that Ansible wraps. */
const WRAPPED = new Set([
  'd',
  'default',
  'map',
  'reject',
  'rejectattr',
  'select',
  'selectattr',
  'defined',
  'undefined',
]);

function shortName(name: string): string {
  if (!name.startsWith('ansible.')) return name;
  const short = name.replace(/^ansible\.(?:builtin|legacy)\./, '');
  const isAnsibles = [WRAPPED, ansibleFilters, ansibleTests, lookups].some((table) => table.has(short));
  return isAnsibles || name.startsWith('ansible.builtin.') ? short : name;
}

function isNativePlugin(kind: PluginKind, name: string): boolean {
  return TABLES[kind].has(shortName(name));
}

/** Without Ansible to ask, only a collection's plugin is in doubt. */
export function hasPlugin(kind: 'filter' | 'test', name: string, host: TemplateHost): boolean {
  if (isNativePlugin(kind, name)) return true;
  if (host.borrowed) return host.borrowed[kind](name) !== undefined;
  return shortName(name).includes('.') && Boolean(findPlugin(kind, name, host));
}

export function findPlugin<Kind extends PluginKind>(
  kind: Kind,
  name: string,
  { borrowed }: TemplateHost,
): Plugins[Kind] {
  const short = shortName(name);
  const own = TABLES[kind].get(short);
  if (own && (name.startsWith('ansible.builtin.') || !borrowed?.overrides(kind, short))) return own;
  if (!borrowed) {
    throw new UnsupportedError(`The ${kind} "${name}" is not one that the embedded executor has`, {
      fix:
        didYouMean(short, TABLES[kind].keys()) ??
        'Install Ansible so that it can be borrowed, or use --engine ansible.',
    });
  }
  const found = borrowed[kind](name) as Plugins[Kind] | undefined;
  if (found) return found;
  if (kind === 'lookup') throw new DescribedError(`The lookup plugin '${name}' was not found.`);
  throw new TemplateSyntaxError(`No ${kind} named '${name}'.`);
}

/**
 * Calls what may know nothing of markers. One among its arguments, or one that it trips over, is its result.
 * Its own failure is a marker too, unless `recover` has something better, and so matters only if the result is used.
 */
export function callGuarded(
  acceptsMarkers: boolean,
  [args, kwargs]: [Value[], Kwargs],
  call: () => Value,
  recover: (failure: TemplateError) => Value = (failure) => new CapturedFailure(failure),
): Value {
  if (!acceptsMarkers) {
    for (const arg of args) if (arg instanceof Marker) return arg;
    for (const arg of kwargs.values()) if (arg instanceof Marker) return arg;
  }
  try {
    return guardMarkers(withMarkerReads(!acceptsMarkers, call));
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return markerOf(error) ?? (error instanceof UndefinedError ? new Undefined(error.message) : recover(error));
  }
}

export function pluginFailure(error: TemplateError, kind: PluginKind, name: string): CapturedFailure {
  const fullName = kind !== 'lookup' && isNativePlugin(kind, name) ? `ansible.builtin.${shortName(name)}` : name;
  const described = new DescribedError(`The ${kind} plugin '${fullName}' failed: ${error.message}`);
  described.location = error.location;
  return new CapturedFailure(described);
}

const SEE_MARKUP = {
  filter: new Set(['e', 'escape', 'safe', 'string', 'default', 'd', 'type_debug']),
  test: new Set(['escaped']),
};
const KEEP_MARKUP = new Set(['upper', 'lower', 'capitalize', 'trim', 'center', 'indent', 'truncate', 'reverse']);

/** A test gives a boolean or a marker. */
export function applyPlugin(
  kind: 'filter' | 'test',
  name: string,
  [input, args, kwargs]: [Value, Value[], Kwargs],
  context: PluginContext,
): Value {
  const plugin = findPlugin(kind, name, context.templar.host);
  const unwraps = input instanceof Markup && !SEE_MARKUP[kind].has(shortName(name));
  const result = callGuarded(
    plugin.acceptsUndefined ?? false,
    [[input, ...args], kwargs],
    () => plugin(unwraps ? input.text : input, args.map(withoutMarkup), kwargs, context),
    (failure) => pluginFailure(failure, kind, name),
  );
  return unwraps && typeof result === 'string' && KEEP_MARKUP.has(shortName(name)) ? new Markup(result) : result;
}
