import { type Bound, bindArguments, type Signature } from '../python/signature.js';
import type { Value } from '../python/values.js';
import type { Filter, PluginContext, Test } from './plugin.js';

/** `defineFilter({ old: REQUIRED, count: null }, (input, { old, count }) => ...)` */
export function defineFilter<const S extends Signature>(
  signature: S,
  run: (input: Value, args: Bound<S>, context: PluginContext) => Value,
): Filter {
  return (input, args, kwargs, context) => run(input, bindArguments(signature, args, kwargs), context);
}

export function defineTest<const S extends Signature>(
  signature: S,
  run: (input: Value, args: Bound<S>, context: PluginContext) => boolean,
): Test {
  return (input, args, kwargs, context) => run(input, bindArguments(signature, args, kwargs), context);
}

/** Marks a plugin as one that is called with undefined values, as arguments or inside them. */
export function acceptingUndefined<P extends { acceptsUndefined?: boolean }>(plugin: P): P {
  plugin.acceptsUndefined = true;
  return plugin;
}
