import type { Scope, Templar, TemplateHost } from '../../../jinja/plugin.js';
import { createTemplar } from '../../../jinja/templar.js';
import type { TaskDiff } from '../../../model/events.js';
import { toBoolean } from '../../../python/boolean.js';
import { TemplateError } from '../../../python/errors.js';
import { parseFloatText } from '../../../python/numbers.js';
import { pyRepr } from '../../../python/repr.js';
import type { Dict } from '../../../python/values.js';
import { PyFloat, type Raw, type RawDict, type Value } from '../../../python/values.js';
import { asList } from '../../../roles/tasks/keywords.js';
import type { PluginSearch } from '../borrowed/borrower.js';
import type { Task } from '../load/model.js';
import { layeredScope } from '../load/precedence.js';
import type { RunHost } from '../play/host.js';
import type { Batch, Run } from '../play/run.js';
import { taskScope } from '../play/variables.js';
import { pluginsFor } from './borrowing.js';
import { refuseIfMaybeMade } from './evaluated-text.js';
import { explained } from './result.js';

export function asFlag(value: Value): boolean {
  const flag = toBoolean(value);
  if (flag === undefined) throw new TemplateError(`The value ${pyRepr(value)} could not be converted to 'bool'.`);
  return flag;
}

export function asNumber(type: 'int' | 'float'): (value: Value) => number {
  return (value) => {
    const number =
      value instanceof PyFloat
        ? value.value
        : typeof value === 'string'
          ? parseFloatText(value)
          : typeof value === 'object'
            ? undefined
            : Number(value);
    if (number === undefined || (type === 'int' && !Number.isInteger(number))) {
      throw new TemplateError(`The value ${pyRepr(value)} could not be converted to '${type}'.`);
    }
    return number;
  };
}

/** One task on one host: its variables and keywords, and what the report learns besides its result. */
export class TaskRun {
  readonly run: Run;
  /** As written, but for an action whose name is a template. */
  task: Task;
  startedAt = Date.now();
  readonly diffs: TaskDiff[] = [];
  /** The real module's name, once it is borrowed. */
  borrowed: string | undefined;
  injected = false;
  unit: string | undefined;
  /** Of the latest item, templated. */
  args: Dict = new Map();
  /** Those that Ansible fills in from the connection where nothing else sets them. */
  readonly connectionVariables: RawDict = new Map();
  /** The loop's variables, and what earlier items and attempts registered. */
  private readonly locals: RawDict = new Map();
  private templateHost: TemplateHost | undefined;
  private current: Templar | undefined;

  constructor(
    readonly batch: Batch,
    readonly written: Task,
    readonly host: RunHost,
  ) {
    this.run = batch.run;
    this.task = written;
  }

  get search(): PluginSearch {
    return { dirs: this.run.loader.pluginDirs, collections: this.task.context.collections };
  }

  get templar(): Templar {
    this.current ??= this.templarOver(
      layeredScope([
        this.locals,
        taskScope(this.batch, this.host, this.task.context, this.task.location),
        this.connectionVariables,
      ]),
    );
    return this.current;
  }

  templarOver(scope: Scope): Templar {
    const { context, location } = this.task;
    if (!this.templateHost) {
      const outside = this.run.loader.templateHost(context, location);
      this.templateHost = {
        ...outside,
        action: this.task.action.name,
        borrowed: pluginsFor(this.run, this.search),
        warn: (message) => this.warn(message),
        isWritten: (text) => {
          if (!outside.isWritten?.(text)) return false;
          refuseIfMaybeMade(
            { task: this.task, host: this.host, scope: this.templar.scope, loader: this.run.loader },
            text,
          );
          return true;
        },
      };
    }
    return createTemplar(scope, this.templateHost);
  }

  setLocal(name: Value, value: Raw): void {
    this.locals.set(name, value);
  }

  warn(message: string): void {
    this.run.loader.warn(message, this.task.location);
  }

  /** A keyword that the task may inherit. */
  setting<T>(name: string, convert: (value: Value) => T): T | undefined {
    const fallback = this.run.loader.configuration.keywordDefaults.get(name);
    return this.first(name, [...(this.task.context.settings.get(name) ?? []), ...asList(fallback)], convert);
  }

  flag(name: string): boolean {
    return this.setting(name, asFlag) ?? false;
  }

  /** A keyword of the task itself, or of its `loop_control`. */
  own<T>(name: string, convert: (value: Value) => T, node: Raw | undefined = this.task.node): T | undefined {
    const raw = node instanceof Map ? node.get(name) : undefined;
    return raw === undefined ? undefined : this.first(name, [raw], convert);
  }

  /** The first of the conditions that does not hold. */
  falseCondition(conditions: readonly Raw[]): Raw | undefined {
    return conditions.find((condition) => !this.templar.condition(condition));
  }

  private first<T>(name: string, candidates: readonly Raw[], convert: (value: Value) => T): T | undefined {
    if (candidates.length === 0) return undefined;
    return explained(`Error processing keyword '${name}'`, () => {
      for (const raw of candidates) {
        const value = typeof raw === 'object' ? this.templar.resolve(raw) : raw;
        if (value !== undefined) return value === null ? undefined : convert(value);
      }
      return undefined;
    });
  }
}
