import { UnsupportedError } from '../../model/errors.js';
import { someAddress } from '../function.js';
import { type Bound, bindArguments, type Signature } from '../signature.js';
import type { Kwargs } from '../values.js';
import { PyObject, type Value } from '../values.js';

class Method extends PyObject {
  readonly typeName = 'builtin_function_or_method';

  constructor(private readonly run: (args: Value[], kwargs: Kwargs) => Value) {
    super();
  }

  repr(): string {
    return `<built-in method at ${someAddress()}>`;
  }
  override call(args: Value[], kwargs: Kwargs): Value {
    return this.run(args, kwargs);
  }
}

export function method<const S extends Signature>(signature: S, run: (args: Bound<S>) => Value): Value {
  return new Method((args, kwargs) => run(bindArguments(signature, args, kwargs)));
}

/** Refuses an attribute that Python's object has and ours lacks; any other is simply undefined. */
export function refuseAttribute(type: string, name: string, lacking: string): undefined {
  if (lacking.split(' ').includes(name))
    throw new UnsupportedError(`The attribute "${name}" of a ${type} is not supported.`);
  return undefined;
}
