import { UnsupportedError } from '../model/errors.js';
import { TemplateError } from './errors.js';
import { type Bound, bindArguments, type Signature } from './signature.js';
import type { Kwargs } from './values.js';
import { PyObject, type Value } from './values.js';

/** Python prints a method with its address, so a file that holds one changes on every run. */
export const someAddress = (): string => `0x7f${Math.floor(2 ** 36 * (1 + Math.random() * 15)).toString(16)}`;

export class PyFunction extends PyObject {
  readonly typeName = 'builtin_function_or_method';

  constructor(
    private readonly name: string,
    override readonly call: (args: Value[], kwargs: Kwargs) => Value,
  ) {
    super();
  }

  repr(): string {
    return `<built-in method ${this.name} at ${someAddress()}>`;
  }
}

export type Method<Self> = (self: Self, args: Value[], kwargs: Kwargs) => Value;

/** A method whose arguments may be given by name. */
export function keywordMethod<Self, const S extends Signature>(
  signature: S,
  run: (self: Self, args: Bound<S>) => Value,
): Method<Self> {
  return (self, args, kwargs) => run(self, bindArguments(signature, args, kwargs));
}

/** A method that takes its arguments by position only, as most of Python's own do. */
export function method<Self, const S extends Signature>(
  signature: S,
  run: (self: Self, args: Bound<S>) => Value,
): Method<Self> {
  return (self, args, kwargs) => {
    if (kwargs.size > 0) throw new TemplateError('this method takes no keyword arguments');
    return run(self, bindArguments(signature, args, kwargs));
  };
}

/** Finds a type's methods by name. Those in `lacking` exist in Python, so using one is refused, not undefined. */
export function methodTable<Self>(type: string, methods: Record<string, Method<Self>>, lacking = '') {
  const table = new Map(Object.entries(methods));
  for (const name of lacking.split(' ').filter(Boolean)) {
    table.set(name, () => {
      throw new UnsupportedError(`The Python method ${type}.${name} is not supported`);
    });
  }
  return (self: Self, name: string): PyFunction | undefined => {
    const found = table.get(name);
    return found && new PyFunction(name, (args, kwargs) => found(self, args, kwargs));
  };
}
