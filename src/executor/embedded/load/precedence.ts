import { join } from 'node:path';
import type { Scope } from '../../../jinja/plugin.js';
import { createTemplar } from '../../../jinja/templar.js';
import { isFile, resolveUserPath } from '../../../local/paths.js';
import type { Location } from '../../../model/errors.js';
import { UndefinedError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import type { Raw, RawDict } from '../../../python/values.js';
import { locateVariable } from '../../../roles/merge-vars.js';
import { asList } from '../../../roles/tasks/keywords.js';
import { locationOf } from '../../../yaml/locations.js';
import type { Context, VariableSources } from './model.js';
import { contextVariables } from './play-variables.js';

export type Layer = RawDict | Scope;

/** What belongs to one host, weakest first. */
export interface HostLayers {
  inventory: RawDict;
  facts: Layer;
  /** Of `include_vars`. */
  included: RawDict;
  /** Of `set_fact` and `register`. */
  assigned: RawDict;
}

/** Looks through the layers in turn, strongest first, so that nothing is copied for a task. */
export function layeredScope(layers: readonly Layer[]): Scope {
  return {
    get(name) {
      for (const layer of layers) {
        const value = layer.get(name);
        if (value !== undefined) return value;
      }
      return undefined;
    },
    locate(name) {
      const layer = layers.find((each) => each.get(name) !== undefined);
      return layer instanceof Map ? locateVariable(layer, name) : layer?.locate?.(name);
    },
    names: () =>
      new Set(
        layers
          .toReversed()
          .flatMap((layer) => (layer instanceof Map ? [...layer.keys()].map(String) : [...layer.names()])),
      ),
  };
}

/** One entry of `vars_files`: the first of its alternatives that exists. */
function loadVarsFile(
  loader: VariableSources,
  context: Context,
  entry: Raw,
  scope: Scope,
  hasHost: boolean,
): RawDict | undefined {
  const { dir, varsFiles } = context.play;
  const names: string[] = [];
  for (const raw of asList(entry)) {
    try {
      names.push(
        typeof raw === 'string'
          ? raw
          : pyStr(createTemplar(scope, loader.templateHost(context, undefined)).resolve(raw) ?? ''),
      );
    } catch (error) {
      // Its name may need a fact that is not gathered yet.
      if (error instanceof UndefinedError) return undefined;
      throw error;
    }
    const name = names.at(-1) ?? '';
    const file = [join(dir, 'vars'), dir].map((folder) => resolveUserPath(folder, name)).find(isFile);
    if (file !== undefined) return loader.sources.variables(file);
  }
  if (hasHost) {
    const missing = names.map((name) => `"${name}"`).join(' or ');
    loader.warn(
      `The vars file ${missing} does not exist, and Ansible goes on without it.`,
      locationOf(varsFiles, varsFiles.indexOf(entry)),
    );
  }
  return undefined;
}

/** A task's variables, in Ansible's order of precedence. */
export function variableScope(
  loader: VariableSources,
  context: Context,
  { host, magic, location }: { host?: HostLayers; magic: Scope; location: Location | undefined },
): Scope {
  const { play, role } = context;
  const present = (layers: (Layer | undefined)[]): Layer[] => layers.filter((layer) => layer !== undefined);
  const strongest = [magic, contextVariables(loader, context, location), loader.extraVars];
  const weakest = present([play.vars, host?.facts, host?.inventory, role?.defaults, play.roleDefaults]);
  for (const entry of play.varsFiles) {
    const vars = loadVarsFile(loader, context, entry, layeredScope([...strongest, ...weakest]), host !== undefined);
    if (vars) weakest.unshift(vars);
  }
  const middle = [context.includeParams, role?.params, host?.assigned, host?.included, context.vars, role?.vars];
  return layeredScope([...strongest, ...present(middle), play.roleVars, ...weakest]);
}
