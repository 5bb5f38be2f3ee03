import { isTruthy, pyEquals } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import { PyFunction } from '../../python/function.js';
import { toList } from '../../python/iterate.js';
import { withoutMarkup } from '../../python/markup.js';
import { bindArguments, REQUIRED } from '../../python/signature.js';
import { Undefined } from '../../python/undefined.js';
import type { Kwargs } from '../../python/values.js';
import { PyObject, type Value } from '../../python/values.js';
import type { ForStatement } from '../syntax/nodes.js';
import { assign } from './assign.js';
import { countStep, deeper } from './budget.js';
import { evaluate } from './evaluate.js';
import { capture } from './finalize.js';
import type { Frame } from './frame.js';

/** Takes items only as they are needed, so that a loop's `if` sees what earlier passes did. */
class Loop extends PyObject {
  readonly typeName = 'LoopContext';
  private index = -1;
  private readonly taken: Value[] = [];
  private lastChanged: Value[] | undefined;

  constructor(
    private readonly source: Iterator<Value>,
    private readonly depth: number,
    private readonly recurse: ((items: Value) => Value) | undefined,
  ) {
    super();
  }

  private itemAt(index: number): Value | undefined {
    while (this.taken.length <= index) {
      const next = this.source.next();
      if (next.done) break;
      this.taken.push(next.value);
    }
    return this.taken[index];
  }

  advance(): Value | undefined {
    const item = this.itemAt(this.index + 1);
    if (item !== undefined) this.index++;
    return item;
  }

  repr(): string {
    return `<LoopContext ${this.index + 1}/${this.length()}>`;
  }

  override length(): number {
    this.itemAt(Infinity);
    return this.taken.length;
  }

  override call(args: Value[], kwargs: Kwargs): Value {
    if (!this.recurse) throw new TemplateError("The loop must have the 'recursive' marker to be called recursively.");
    return this.recurse(bindArguments({ iterable: REQUIRED }, args, kwargs).iterable);
  }

  override attribute(name: string): Value | undefined {
    const { index } = this;
    switch (name) {
      case 'index':
        return index + 1;
      case 'index0':
        return index;
      case 'revindex':
        return this.length() - index;
      case 'revindex0':
        return this.length() - index - 1;
      case 'first':
        return index === 0;
      case 'last':
        return this.itemAt(index + 1) === undefined;
      case 'length':
        return this.length();
      case 'depth':
        return this.depth + 1;
      case 'depth0':
        return this.depth;
      case 'previtem':
      case 'nextitem': {
        const item = this.itemAt(name === 'previtem' ? index - 1 : index + 1);
        return item === undefined
          ? new Undefined(`there is no ${name === 'previtem' ? 'previous' : 'next'} item`)
          : item;
      }
      case 'cycle':
        return new PyFunction(name, (args) => {
          if (args.length === 0) throw new TemplateError('no items for cycling given');
          return args[index % args.length] ?? null;
        });
      case 'changed':
        return new PyFunction(name, (args) => {
          const changed = this.lastChanged === undefined || !pyEquals(this.lastChanged, args);
          this.lastChanged = args;
          return changed;
        });
      default:
        return undefined;
    }
  }
}

function* passing(node: ForStatement, items: Value, frame: Frame): Generator<Value> {
  const size = items instanceof Map ? items.size : undefined;
  // A list is walked as it stands, since the body may add to it.
  for (const item of Array.isArray(items) ? items : toList(withoutMarkup(items))) {
    countStep();
    if (node.filter) {
      const inner = frame.inner();
      assign(node.target, item, inner);
      if (!isTruthy(evaluate(node.filter, inner))) continue;
    }
    yield item;
    if (items instanceof Map && items.size !== size)
      throw new TemplateError('dictionary changed size during iteration');
  }
}

export function runLoop(node: ForStatement, items: Value, frame: Frame, output: Value[], depth = 0): void {
  const recurse = (inner: Value): Value =>
    deeper(() => capture((nested) => runLoop(node, inner, frame, nested, depth + 1)));
  const loop = new Loop(passing(node, items, frame), depth, node.recursive ? recurse : undefined);
  let item = loop.advance();
  if (item === undefined) frame.inner().execute(node.otherwise, output);
  for (; item !== undefined; item = loop.advance()) {
    const inner = frame.inner();
    assign(node.target, item, inner);
    if (node.definesLoop) inner.names.set('loop', loop);
    inner.execute(node.body, output);
  }
}
