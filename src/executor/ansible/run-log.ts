import type { Location } from '../../model/errors.js';
import type { RunOutcome, TaskDiff, TaskIdentity, TaskRecord } from '../../model/events.js';
import type { Injection } from '../../model/injection.js';
import { injectionAt } from '../../model/injection.js';
import type { JsonObject } from '../../model/json.js';
import type { RunRequest } from '../executor.js';
import { emitDeprecations } from './deprecations.js';
import type { Report, ReportedTask, TaskEndReport } from './reports.js';
import { resultDetails } from './task-record.js';

const INCLUDE = /^ansible\.builtin\.include_(tasks|role)$/;
/** Ansible's advice about its own interpreter discovery says nothing of the role. */
const DISCOVERY_ADVICE = /discovered Python interpreter/;

interface Running {
  startedAt: number;
  diffs: TaskDiff[];
  injected: boolean;
}

/** Turns the plugins' reports on one run into events. */
export class RunLog {
  recap: RunOutcome['recap'] | undefined;
  error: RunOutcome['abort'];
  started = false;
  readonly #running = new Map<string, Running>();
  readonly #attempts = new Map<Injection, Map<string, number>>();
  /** Ansible calls an include ok before it loads the file, and then failed if that goes wrong. Only the last word counts. */
  readonly #includes = new Map<string, TaskRecord>();
  readonly #counted: RunOutcome['recap'] = {};

  constructor(
    private readonly request: RunRequest,
    private readonly locate: (place: Location | null) => Location | undefined,
  ) {}

  take(report: Report): void {
    if (report.type === 'task-end') {
      this.#end(report);
      return;
    }
    if (report.type === 'deprecation') {
      emitDeprecations(report, this.request, this.locate);
      return;
    }
    this.flush();
    if (report.type === 'play-start') {
      this.started = true;
      this.request.emit(report);
    } else if (report.type === 'task-start') {
      this.#running.set(keyOf(report.task), { startedAt: Date.now(), diffs: [], injected: false });
      this.request.emit({ type: 'task-start', task: this.#identity(report.task) });
    } else if (report.type === 'recap') {
      const hosts = Object.entries(report.hosts);
      this.recap = Object.fromEntries(
        hosts.map(([host, { ok, changed, unreachable, failures, skipped, rescued, ignored }]) => [
          host,
          { ok, changed, unreachable, failed: failures, skipped, rescued, ignored },
        ]),
      );
    } else this.error = { message: report.message, location: this.locate(report.place) };
  }

  flush(): void {
    for (const task of this.#includes.values()) this.#emit(task);
    this.#includes.clear();
  }

  /** The counts so far, for a run that ended before its recap. */
  get counted(): RunOutcome['recap'] {
    return this.#counted;
  }

  addDiff(task: { id: string; host: string }, diff: TaskDiff): void {
    this.#running.get(keyOf(task))?.diffs.push(diff);
  }

  /** The failure that takes the place of this attempt, if any. */
  inject(task: { id: string; host: string; place: Location | null }): JsonObject | undefined {
    const place = this.locate(task.place);
    const injection = injectionAt(this.request.injections, place);
    if (injection === undefined) return undefined;
    const attempts = this.#attempts.get(injection) ?? new Map<string, number>();
    const attempt = (attempts.get(task.host) ?? 0) + 1;
    this.#attempts.set(injection, attempts.set(task.host, attempt));
    if (attempt > (injection.times ?? Number.POSITIVE_INFINITY)) return undefined;

    const running = this.#running.get(keyOf(task));
    if (running) running.injected = true;
    const { message, rc, stderr } = injection;
    const lines = stderr === '' ? [] : stderr?.replace(/\r?\n$/, '').split(/\r?\n/);
    return { failed: true, changed: false, msg: message, rc, stderr, stderr_lines: lines };
  }

  #identity({ name, module, host, place, role, handler }: ReportedTask): TaskIdentity {
    const start = this.locate(place) ?? { file: '', line: 0 };
    return { name, module, host, ...start, ...(role !== null && { role }), ...(handler && { handler }) };
  }

  #end(report: TaskEndReport): void {
    this.request.redact?.(report.secrets);
    const key = keyOf(report.task);
    const { startedAt, diffs, injected } = this.#running.get(key) ?? { startedAt: Date.now(), diffs: [] };
    this.#running.delete(key);
    const blocks = report.blocks.flatMap((block) => {
      const place = this.locate(block);
      return place ? [{ ...block, ...place }] : [];
    });
    const task: TaskRecord = {
      ...this.#identity(report.task),
      status: report.status,
      via: 'ansible',
      ...resultDetails(report, diffs),
      ...(report.ignored && { ignored: true }),
      ...(report.rescued && { rescued: true }),
      ...(injected && { injected }),
      ...(blocks.length > 0 && { blocks }),
      ...(report.notified.length > 0 && { notified: report.notified }),
      startedAt,
      durationMs: Date.now() - startedAt,
    };
    if (INCLUDE.test(task.module)) this.#includes.set(key, task);
    else {
      this.flush();
      this.#emit(task);
    }
    for (const handler of report.handlers) {
      this.request.emit({ type: 'handler-notified', handler: this.#identity(handler) });
    }
  }

  #emit(task: TaskRecord): void {
    this.#count(task);
    this.request.emit({ type: 'task-end', task });
    for (const message of [task.result.warnings].flat()) {
      if (typeof message !== 'string' || DISCOVERY_ADVICE.test(message)) continue;
      const location = task.file === '' ? undefined : { file: task.file, line: task.line };
      this.request.emit({ type: 'warning', warning: { message, location } });
    }
  }

  #count({ host, status, ignored, rescued, result }: TaskRecord): void {
    this.#counted[host] ??= { ok: 0, changed: 0, unreachable: 0, failed: 0, skipped: 0, rescued: 0, ignored: 0 };
    const counts = this.#counted[host];
    if (ignored) counts.ignored++;
    if (status === 'changed' || (ignored && result.changed === true)) counts.changed++;
    counts[ignored || status === 'changed' ? 'ok' : rescued ? 'rescued' : status]++;
  }
}

function keyOf({ id, host }: { id: string; host: string }): string {
  return `${id} ${host}`;
}
