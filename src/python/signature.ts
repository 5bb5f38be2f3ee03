import { TemplateError } from './errors.js';
import { typeName } from './repr.js';
import { Marker } from './undefined.js';
import type { Kwargs, Value } from './values.js';

export const REQUIRED = Symbol('required');

/** Parameters in order, each with its default: REQUIRED, a value, or undefined to learn that it was not given. */
export type Signature = Record<string, Value | undefined | typeof REQUIRED>;
export type Bound<S extends Signature> = { [Name in keyof S]: undefined extends S[Name] ? Value | undefined : Value };

/** Matches arguments to parameters as Python does. */
export function bindArguments<const S extends Signature>(signature: S, args: Value[], kwargs: Kwargs): Bound<S> {
  const names = Object.keys(signature);
  if (args.length > names.length) {
    throw new TemplateError(`takes at most ${names.length} positional arguments but ${args.length} were given`);
  }
  for (const name of kwargs.keys()) {
    const position = names.indexOf(name);
    if (position < 0) throw new TemplateError(`got an unexpected keyword argument '${name}'`);
    if (position < args.length) throw new TemplateError(`got multiple values for argument '${name}'`);
  }
  const bound: Record<string, Value | undefined> = {};
  names.forEach((name, position) => {
    const value = position < args.length ? args[position] : kwargs.has(name) ? kwargs.get(name) : signature[name];
    if (value === REQUIRED) throw new TemplateError(`missing 1 required positional argument: '${name}'`);
    bound[name] = value;
  });
  return bound as Bound<S>;
}

/** Python's TypeError about `value`; a marker gives its own error. */
export function wrongType(value: Value, complaint: (type: string) => string): never {
  if (value instanceof Marker) value.trip();
  throw new TemplateError(complaint(typeName(value)));
}

export function expectString(value: Value, what = 'argument'): string {
  return typeof value === 'string' ? value : wrongType(value, (type) => `${what} must be str, not ${type}`);
}

/** An int where Python wants an index or a count. */
export function expectInteger(value: Value): number {
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return Number(value);
  return wrongType(value, (type) => `'${type}' object cannot be interpreted as an integer`);
}
