import { TemplateError } from '../../python/errors.js';
import { Undefined } from '../../python/undefined.js';
import type { Kwargs } from '../../python/values.js';
import { PyObject, tuple, type Value } from '../../python/values.js';
import type { TemplateFile } from '../error-line.js';
import type { MacroDefinition } from '../syntax/nodes.js';
import { deeper } from './budget.js';
import { evaluate } from './evaluate.js';
import { capture } from './finalize.js';
import type { Frame } from './frame.js';
import { inFile } from './frame.js';

export class Macro extends PyObject {
  readonly typeName = 'Macro';
  readonly acceptsUndefined = true;
  private readonly file: TemplateFile | undefined;

  constructor(
    private readonly definition: MacroDefinition,
    private readonly home: Frame,
  ) {
    super();
    this.file = home.rendering.current;
  }

  repr(): string {
    return `<Macro '${this.definition.name}'>`;
  }

  override attribute(name: string): Value | undefined {
    const { definition } = this;
    if (name === 'name') return definition.name;
    if (name === 'arguments') return tuple(definition.parameters.map((parameter) => parameter.name));
    if (name === 'caller') return definition.mentions.has(name);
    return name === 'catch_kwargs' || name === 'catch_varargs' ? definition.mentions.has(name.slice(6)) : undefined;
  }

  override call(args: Value[], kwargs: Kwargs): Value {
    return capture((output) => {
      // Wrong arguments are the caller's mistake, at the caller's line.
      const frame = deeper(() => this.bind(args, new Map(kwargs)));
      inFile(frame.rendering, this.file, () => frame.execute(this.definition.body, output));
    });
  }

  private bind(args: Value[], unused: Kwargs): Frame {
    const { name, parameters, mentions } = this.definition;
    const frame = this.home.inner();
    const take = (keyword: string): Value | undefined => {
      const value = unused.get(keyword);
      unused.delete(keyword);
      return value;
    };
    const missing = parameters.filter((parameter, index) => {
      const value = index < args.length ? args[index] : take(parameter.name);
      frame.names.set(
        parameter.name,
        value === undefined ? new Undefined(`parameter '${parameter.name}' was not provided`) : value,
      );
      return value === undefined;
    });
    if (mentions.has('caller')) frame.names.set('caller', take('caller') ?? new Undefined('No caller defined'));
    if (mentions.has('kwargs')) frame.names.set('kwargs', unused);
    else
      for (const keyword of unused.keys())
        throw new TemplateError(`macro '${name}' takes no keyword argument '${keyword}'`);
    if (mentions.has('varargs')) frame.names.set('varargs', tuple(args.slice(parameters.length)));
    else if (args.length > parameters.length) {
      throw new TemplateError(`macro '${name}' takes not more than ${parameters.length} argument(s)`);
    }
    for (const parameter of missing)
      if (parameter.fallback) frame.names.set(parameter.name, evaluate(parameter.fallback, frame));
    return frame;
  }
}
