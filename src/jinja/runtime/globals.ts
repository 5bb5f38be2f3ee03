import { UnsupportedError } from '../../model/errors.js';
import { isTruthy } from '../../python/compare.js';
import { currentDateTime, strftime } from '../../python/datetime/index.js';
import { TemplateError } from '../../python/errors.js';
import { method, methodTable, PyFunction } from '../../python/function.js';
import { lazyDict } from '../../python/lazy.js';
import { dictFromKeys, updateDict } from '../../python/methods/dict.js';
import { PyRange } from '../../python/range.js';
import { pyRepr, pyStr } from '../../python/repr.js';
import { bindArguments, expectInteger, expectString } from '../../python/signature.js';
import { OMIT, Undefined } from '../../python/undefined.js';
import type { Kwargs } from '../../python/values.js';
import { Computed, type Dict, PyObject, tuple, type Value } from '../../python/values.js';
import { unwatched } from '../deprecations.js';
import type { Rendering } from './frame.js';
import { callLookup } from './lookup.js';

/** A function that is called even when an argument is undefined. */
class MarkerAwareFunction extends PyFunction {
  readonly acceptsUndefined = true;
}

class DictType extends PyFunction {
  override attribute(name: string): Value | undefined {
    return name === 'fromkeys' ? new PyFunction(name, (args, kwargs) => dictFromKeys(null, args, kwargs)) : undefined;
  }
}

export class Namespace extends PyObject {
  readonly typeName = 'Namespace';

  constructor(readonly members: Dict) {
    super();
  }

  repr(): string {
    return `<Namespace ${pyRepr(this.members)}>`;
  }
  override attribute(name: string): Value | undefined {
    return name.startsWith('_') ? undefined : this.members.get(name);
  }
}

class Cycler extends PyObject {
  readonly typeName = 'Cycler';
  position = 0;

  constructor(readonly items: Value[]) {
    super();
    if (items.length === 0) throw new TemplateError('at least one item has to be provided');
  }

  get current(): Value {
    return this.items[this.position] ?? null;
  }
  repr(): string {
    return '<jinja2.utils.Cycler object>';
  }
  override attribute(name: string): Value | undefined {
    if (name === 'current') return this.current;
    if (name === 'pos') return this.position;
    return name === 'items' ? tuple(this.items) : cyclerMethod(this, name);
  }
}

const cyclerMethod = methodTable<Cycler>('Cycler', {
  next: method({}, (cycler) => {
    const { current } = cycler;
    cycler.position = (cycler.position + 1) % cycler.items.length;
    return current;
  }),
  reset: method({}, (cycler) => {
    cycler.position = 0;
    return null;
  }),
});

function range(args: Value[], kwargs: Kwargs): Value {
  if (kwargs.size > 0) throw new TemplateError('range() takes no keyword arguments');
  if (args.length < 1 || args.length > 3)
    throw new TemplateError(`range expected 1 to 3 arguments, got ${args.length}`);
  const bounds = args.map(expectInteger);
  if (!bounds.every(Number.isSafeInteger)) throw new UnsupportedError('A range beyond 2**53 is not supported');
  const [start = 0, stop = 0, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds;
  if (step === 0) throw new TemplateError('range() arg 3 must not be zero');
  return new PyRange(start, stop, step);
}

function joiner(args: Value[], kwargs: Kwargs): Value {
  const { sep } = bindArguments({ sep: ', ' }, args, kwargs);
  let calls = 0;
  return new PyFunction('joiner', () => (calls++ === 0 ? '' : sep));
}

function now(args: Value[], kwargs: Kwargs): Value {
  const { utc, fmt } = bindArguments({ utc: false, fmt: null }, args, kwargs);
  const time = currentDateTime(isTruthy(utc));
  return isTruthy(fmt) ? strftime(expectString(fmt), time) : time;
}

function undef(args: Value[], kwargs: Kwargs): Value {
  const { hint } = bindArguments({ hint: null }, args, kwargs);
  return new Undefined(isTruthy(hint) ? pyStr(hint) : 'Mandatory variable has not been overridden');
}

function lipsum(): never {
  throw new UnsupportedError('The function lipsum is not supported');
}

const FUNCTIONS: Record<string, (args: Value[], kwargs: Kwargs) => Value> = {
  cycler: (args) => new Cycler(args),

  joiner,
  lipsum,
  namespace: (args, kwargs) => new Namespace(updateDict(new Map(), args, kwargs)),
  now,
  range,
  undef,
};

const GLOBALS = new Map<string, Value>(
  Object.entries(FUNCTIONS).map(([name, call]) => [name, new PyFunction(name, call)]),
);
GLOBALS.set('omit', OMIT);
GLOBALS.set('dict', new DictType('dict', (args, kwargs) => updateDict(new Map(), args, kwargs)));

export function findGlobal(name: string, rendering: Rendering): Value | undefined {
  if (name === 'lookup' || name === 'query' || name === 'q') {
    return new MarkerAwareFunction(name, (args, kwargs) => callLookup(rendering, args, kwargs, name !== 'lookup'));
  }
  return GLOBALS.get(name);
}

/** The variable `vars`. */
export function allVariables({ context: { templar } }: Rendering): Dict {
  const { scope } = templar;
  const entries = Array.from(scope.names(), (name): [string, Computed] => [
    name,
    new Computed(() => unwatched(() => scope.get(name)) ?? null),
  ]);
  return lazyDict(entries, (raw) => templar.lazy(raw));
}
