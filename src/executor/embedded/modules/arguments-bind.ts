import type { Host } from '../../../host/host.js';
import { UnsupportedError } from '../../../model/errors.js';
import { toBoolean } from '../../../python/boolean.js';
import { toValue } from '../../../python/convert.js';
import { pyStr } from '../../../python/repr.js';
import { type Dict, PyFloat, type Value } from '../../../python/values.js';
import type { Argument, ArgumentSpec, ArgumentsOf } from './arguments.js';
import { checkArguments, type Rules, unknownArgumentsSentence } from './arguments-check.js';
import { type ModuleDefinition, ModuleFailure } from './define.js';

export type Declaration<Spec extends ArgumentSpec = ArgumentSpec> = Omit<ModuleDefinition<Spec>, 'run'>;

const compiled = new WeakMap<object, Rules>();

function rulesOf(declaration: Declaration): Rules {
  let rules = compiled.get(declaration);
  if (rules) return rules;
  const { args, mutuallyExclusive, requiredOneOf, requiredTogether } = declaration;
  const options = Object.entries(args).map(([name, argument]) => {
    const elements = /^list\[(\w+)\]$/.exec(argument.type)?.[1];
    const fallback = argument.default === undefined ? undefined : toValue(argument.default);
    return [name, { ...argument, type: elements ? 'list' : argument.type, elements, default: fallback }] as const;
  });
  rules = { options: new Map(options), mutuallyExclusive, requiredOneOf, requiredTogether };
  compiled.set(declaration, rules);
  return rules;
}

export function argumentNames({ args }: Declaration): string[] {
  return Object.entries(args).flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
}

/** The given arguments that a module does not implement. */
export function lackingArguments(declaration: Declaration, given: Dict): string[] {
  if (declaration.passesOtherArguments) return [];
  const isKnown = (key: string): boolean =>
    Object.hasOwn(declaration.args, key) || key === '_raw_params' || argumentNames(declaration).includes(key);
  return [...given.keys()].map(pyStr).filter((key) => !isKnown(key));
}

function isPlainly(type: Argument['type'] | undefined, value: Value): boolean {
  if (type === 'bool') return toBoolean(value) !== undefined;
  if (type === 'int') return value === null || /^\d+$/.test(pyStr(value));
  return value === null || typeof value === 'string';
}

export function refuseOddValues(name: string, { args, readByAction = [] }: Declaration, given: Dict): void {
  for (const key of readByAction) {
    const value = given.get(key);
    const type = args[key]?.type;
    if (value === undefined || isPlainly(type, value)) continue;
    const desired = type === 'bool' ? 'true or false' : type === 'int' ? 'a whole number' : 'text';
    throw new UnsupportedError(`The native module "${name}" takes only ${desired} for "${key}"`);
  }
}

/** Checks and converts a module's arguments. Fails the task with Ansible's message for the first fault. */
export function bindArguments<Spec extends ArgumentSpec>(
  name: string,
  declaration: Declaration<Spec>,
  given: Dict,
): ArgumentsOf<Spec> {
  const checked = checkArguments(rulesOf(declaration), given);
  const open =
    declaration.passesOtherArguments || (declaration.freeForm && checked.unknown.names.join() === '_raw_params');
  const unknown = open ? undefined : unknownArgumentsSentence(checked);
  const message = checked.errors[0] ?? (unknown && `Unsupported parameters for (${name}) module: ${unknown}`);
  if (message !== undefined) throw new ModuleFailure(message);
  const bound: Record<string, unknown> = {};
  for (const [key, value] of checked.values) {
    if (value === null) continue;
    const type = declaration.args[key]?.type;
    bound[key] = type === 'float' && value instanceof PyFloat ? value.value : type === 'int' ? Number(value) : value;
  }
  return bound as ArgumentsOf<Spec>;
}

/** Expands `~` and `$NAME` in the arguments that are paths, as the target sees them. */
export async function expandPaths(spec: ArgumentSpec, bound: Record<string, unknown>, host: Host): Promise<void> {
  const needsExpansion = (path: unknown): path is string => typeof path === 'string' && /^~|\$/.test(path);
  for (const [name, value] of Object.entries(bound)) {
    const type = spec[name]?.type;
    if (type === 'path' && needsExpansion(value)) bound[name] = await host.expandPath(value);
    if (type === 'list[path]' && Array.isArray(value)) {
      bound[name] = await Promise.all(value.map((path) => (needsExpansion(path) ? host.expandPath(path) : path)));
    }
  }
}

export function noLogValues(spec: ArgumentSpec, bound: Record<string, unknown>): string[] {
  return Object.entries(bound).flatMap(([name, value]) =>
    spec[name]?.noLog && typeof value === 'string' && value !== '' ? [value] : [],
  );
}

/** Hides the secrets wherever a result repeats them. */
export function maskSecrets(result: Dict, secrets: string[]): Dict {
  const mask = (value: Value): Value => {
    if (Array.isArray(value)) return value.map(mask);
    if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, mask(item)]));
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    const text = String(value);
    if (!secrets.some((secret) => text.includes(secret))) return value;
    if (typeof value === 'number' || secrets.includes(text)) return 'VALUE_SPECIFIED_IN_NO_LOG_PARAMETER';
    return secrets.reduce((masked, secret) => masked.replaceAll(secret, '********'), text);
  };
  return secrets.length === 0 ? result : (mask(result) as Dict);
}
