import type { Host } from '../../../../host/host.js';
import type { Templar } from '../../../../jinja/plugin.js';
import { TemplateError } from '../../../../python/errors.js';
import { type Dict, type Raw, type RawDict, Template } from '../../../../python/values.js';
import type { Sources } from '../../../../roles/sources.js';
import type { Task } from '../../load/model.js';
import type { ArgumentSpec, ArgumentsOf } from '../arguments.js';
import type { Declaration } from '../arguments-bind.js';

interface ControlContext<Args> {
  args: Args;
  /** Templated, before defaults and conversion. */
  given: Dict;
  /** The action's `untemplated` arguments, as typed. */
  raw: RawDict;
  task: Task;
  templar: Templar;
  sources: Sources;
  verbosity: number;
  signal: AbortSignal;
  connect(): Promise<Host>;
  runModule(name: string, args: Dict): Promise<Dict>;
}

export type ControlResult = Record<string, Raw | undefined>;

/** A module that runs on the controller, and may give templates in its result. */
export interface ControlAction<Spec extends ArgumentSpec = ArgumentSpec> extends Declaration<Spec> {
  /** Arguments that are expressions, which the action evaluates itself. */
  untemplated?: readonly string[];
  /** Runs for the first host alone. */
  oncePerBatch?: boolean;
  run(context: ControlContext<ArgumentsOf<Spec>>): ControlResult | Promise<ControlResult>;
}

export function defineControl<const Spec extends ArgumentSpec>(action: ControlAction<Spec>): ControlAction {
  return action as unknown as ControlAction;
}

export function dictOf(entries: ControlResult): RawDict {
  const dict: RawDict = new Map();
  for (const [key, value] of Object.entries(entries)) if (value !== undefined) dict.set(key, value);
  return dict;
}

/** Refuses, as Ansible does, to evaluate text that a template made or a target gave. */
export function checkWritten(text: string, { host }: Templar, typed?: Raw): void {
  const joined = typed instanceof Template && !/^\{[{%].*[}%]\}$/s.test(typed.source);
  if (joined || !host.isWritten?.(text)) throw new TemplateError('Encountered untrusted template or expression.');
}
