import type { Host } from '../host/host.js';
import type { Templar } from '../jinja/plugin.js';
import type { HttpRequestRecord } from '../model/events.js';
import { isJsonObject, type Json } from '../model/json.js';
import type { Phase, RunResult } from '../model/results.js';
import type { Outline } from '../roles/outline/outline.js';
import type { Expectations } from './expectation.js';

export interface CheckedHost {
  name: string;
  host: Host;
  /** Sees the facts, the scenario's variables and the role's. Asked for only when something needs it. */
  templar(): Promise<Templar>;
}

export interface CheckContext {
  expect: Expectations;
  /** The folder of the role that the job is meant to apply. */
  roleUnderTest(): string | undefined;
  outline: Outline;
  hosts: CheckedHost[];
  /** The runs so far, with absolute paths. */
  runs: RunResult[];
  requests(): Promise<HttpRequestRecord[]>;
  /** By host, the services that the role started before the checkpoint that the job went on from. */
  inheritedServices?: Record<string, string[]> | undefined;
  signal: AbortSignal;
}

export function runOf(context: CheckContext, phase: Phase): RunResult | undefined {
  return context.runs.find((run) => run.phase === phase);
}

/** A censored task does not say what it wrote where, so any text from the target may then hold its secret. */
export function ranNoLogTask(runs: RunResult[]): boolean {
  const isCensored = (result: Json | undefined): boolean =>
    isJsonObject(result) &&
    ('censored' in result || (Array.isArray(result.results) && result.results.some(isCensored)));
  return runs.some((run) => run.tasks.some((task) => task.status !== 'skipped' && isCensored(task.result)));
}

/** Results name their host only when there are several. */
export function hostLabel(context: CheckContext, name: string): { host?: string } {
  return context.hosts.length > 1 ? { host: name } : {};
}
