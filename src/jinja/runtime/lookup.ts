import { isTruthy } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import { guardMarkers, withMarkerReads } from '../../python/lazy.js';
import { expectString } from '../../python/signature.js';
import { Marker } from '../../python/undefined.js';
import type { Kwargs } from '../../python/values.js';
import { PyTuple, Template, type Value } from '../../python/values.js';
import type { PluginContext } from '../plugin.js';
import type { Rendering } from './frame.js';
import { callGuarded, findPlugin, pluginFailure } from './plugins.js';

/** A lookup's list, or the marker that stopped it. When `errors` is `ignore` or `warn`, its own failure gives None. */
export function runLookup(name: string, terms: Value[], kwargs: Kwargs, context: PluginContext, errors?: Value): Value {
  const { host } = context.templar;
  const lookup = findPlugin('lookup', name, host);
  return callGuarded(
    lookup.acceptsUndefined ?? false,
    [terms, kwargs],
    () => lookup(terms, kwargs, context),
    (error) => {
      const marker = pluginFailure(error, 'lookup', name);
      if (errors === 'warn') host.warn?.(marker.failure.message);
      return errors === 'warn' || errors === 'ignore' ? null : marker;
    },
  );
}

/** `lookup(...)` and `query(...)` in a template. */
export function callLookup(rendering: Rendering, [name, ...terms]: Value[], given: Kwargs, isQuery: boolean): Value {
  if (name === undefined) throw new TemplateError("missing 1 required positional argument: 'plugin_name'");
  const { context } = rendering;
  const pluginName = expectString(name, 'The name of a lookup');
  const wantsList = isQuery || isTruthy(given.get('wantlist') ?? false);

  const kwargs: Kwargs = new Map();
  for (const [key, value] of given) {
    if (key !== 'wantlist' && key !== 'errors') kwargs.set(key, renderEmbedded(value, rendering));
  }
  const rendered = terms.map((term) => renderEmbedded(term, rendering));
  const result = runLookup(pluginName, rendered, kwargs, context, given.get('errors'));
  if (result === null) return wantsList ? [] : null;
  if (wantsList || !Array.isArray(result) || result.length === 0) return result;
  if (result.every((item) => typeof item === 'string')) return result.join(',');
  return result.length === 1 ? (result[0] ?? null) : result;
}

function renderEmbedded(value: Value, rendering: Rendering): Value {
  if (rendering.embedded.size === 0 || value instanceof Marker || value instanceof PyTuple) return value;
  if (typeof value === 'string')
    return rendering.embedded.has(value) ? rendering.context.templar.lazy(new Template(value)) : value;
  return withMarkerReads(false, () => {
    if (Array.isArray(value)) return guardMarkers(value.map((item) => renderEmbedded(item, rendering)));
    if (!(value instanceof Map)) return value;
    return guardMarkers(new Map(Array.from(value, ([key, item]) => [key, renderEmbedded(item, rendering)])));
  });
}
