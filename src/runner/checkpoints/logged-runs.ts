import type { Executor, LoggedCall, RunRequest, TaskLog } from '../../executor/executor.js';
import type { Location } from '../../model/errors.js';
import type { ExecutorEvent, RunOutcome, TaskIdentity } from '../../model/events.js';
import type { Phase, RunResult } from '../../model/results.js';
import { PACKAGE_MODULE } from '../../roles/tasks/module-names.js';
import type { JobContext } from '../job-context.js';
import { type CallLog, Diverged } from './call-log.js';
import { inputOfPrepare, withoutEphemeralFolder } from './key.js';

/** A shorter call is no part of a slow stretch. */
const SLOW_CALL_MS = 200;
const SHORTEST_STRETCH_MS = 1000;
/** From this on, a stretch is worth a checkpoint, however long the last one took to save. */
const LONG_STRETCH_MS = 5000;
const OF_A_CALL: ExecutorEvent['type'][] = ['borrowed', 'deprecation', 'warning'];

interface Logged<Output> {
  output: Output;
  place: Location | undefined;
  events: ExecutorEvent[];
  secrets: string[];
}

export interface LogSettings {
  /** The runs that are logged, if the job begins with them in this order. */
  phases: Phase[];
  /** Replays tasks on this machine too, and ends with the last checkpoint. */
  isRehearsal?: boolean;
  /** For what was logged on hosts with other addresses. */
  rewrite?(text: string): string;
  /** Takes a checkpoint, and gives how long that took. */
  save?(endsPrepare: boolean): Promise<number>;
  savesStretches?: boolean;
  lastSavingMs?: number | undefined;
}

/** A logged event points at where its task stood then. */
function movedWithTask(event: ExecutorEvent, then: Location | undefined, now: Location | undefined): ExecutorEvent {
  const move = <T extends { location?: Location | undefined }>(item: T): T =>
    then && now && item.location?.file === then.file
      ? { ...item, location: { ...item.location, file: now.file, line: item.location.line + now.line - then.line } }
      : item;
  if (event.type === 'warning') return { ...event, warning: move(event.warning) };
  return event.type === 'deprecation' ? { ...event, deprecation: move(event.deprecation) } : event;
}

/** A job's first runs: replayed from a checkpoint's log, and then logged for the next. */
export class LoggedRuns implements TaskLog {
  isOpen = true;
  /** The first task that the checkpoint does not stand for. */
  firstLive: TaskIdentity | undefined;
  private phase: Phase = 'prepare';
  private request: RunRequest | undefined;
  private task: TaskIdentity | undefined;
  /** Counts the tasks with calls, which puts those of different hosts in order. */
  private step = 0;
  private stepHasCalls = false;
  private liveCalls = 0;
  private stretchMs = 0;
  private readonly listeners = new Set<Omit<Logged<unknown>, 'output' | 'place'>>();

  constructor(
    readonly calls: CallLog,
    private readonly setting: JobContext,
    private readonly settings: LogSettings,
  ) {}

  get isReplaying(): boolean {
    return this.calls.isReplaying;
  }

  get isRehearsal(): boolean {
    return this.settings.isRehearsal === true;
  }

  close(): void {
    if (this.isReplaying || this.isRehearsal) throw new Diverged();
    this.isOpen = false;
  }

  async run(run: RunResult, given: RunRequest, executor: Executor): Promise<RunOutcome> {
    if (this.settings.phases.shift() !== run.phase) this.close();
    if (!this.isOpen) return executor.run(given);
    this.phase = run.phase;
    const request = this.listening(given, executor.name === 'ansible');
    const outcome = await (executor.name === 'ansible'
      ? this.asOneCall(request, executor)
      : executor.run({ ...request, taskLog: this }));
    if (this.isReplaying && (!outcome.succeeded || this.settings.phases.length === 0)) throw new Diverged();
    const wasReplayed = this.isOpen && this.liveCalls === 0 && (this.isReplaying || this.calls.reached !== undefined);
    if (run.phase === 'prepare' && wasReplayed) run.cached = true;
    if (outcome.succeeded && run.phase === 'prepare' && this.liveCalls > 0) await this.save(true);
    else if (outcome.succeeded) await this.saveAfterStretch(SHORTEST_STRETCH_MS);
    return outcome;
  }

  async beforeTask(task: TaskIdentity): Promise<void> {
    this.task = task;
    if (this.stepHasCalls) this.step += 1;
    this.stepHasCalls = false;
    this.noteLive();
    // Installs tend to come in a row.
    await this.saveAfterStretch(PACKAGE_MODULE.test(task.module) ? 2 * LONG_STRETCH_MS : SHORTEST_STRETCH_MS);
  }

  async through<Output>(call: LoggedCall, run: () => Promise<Output>): Promise<Output> {
    const input = withoutEphemeralFolder(call.input, this.setting.job.scenario);
    this.stepHasCalls = true;
    this.noteLive();
    const link = this.calls.link(call.host, `${this.phase} ${this.step} ${input}`);
    if (this.isReplaying) {
      const text = this.calls.replay(link);
      return call.isLocal && !this.isRehearsal ? run() : this.replayed(text, call);
    }
    if (this.isRehearsal) throw new Diverged();

    const heard = { events: [], secrets: [] };
    const startedAt = performance.now();
    this.listeners.add(heard);
    this.liveCalls += 1;
    try {
      const logged: Logged<Output> = { output: await run(), place: call.place, ...heard };
      const took = performance.now() - startedAt;
      if (took >= SLOW_CALL_MS && !call.isLocal) this.stretchMs += took;
      this.calls.add(link, JSON.stringify(logged));
      return logged.output;
    } catch (error) {
      this.isOpen = false;
      throw error;
    } finally {
      this.listeners.delete(heard);
    }
  }

  private noteLive(): void {
    if (!this.isReplaying) this.firstLive ??= this.task;
  }

  private replayed<Output>(text: string, { place: now }: LoggedCall): Output {
    const { output, place, events, secrets }: Logged<Output> = JSON.parse(this.settings.rewrite?.(text) ?? text);
    this.request?.redact?.(secrets);
    for (const event of events) this.request?.emit(movedWithTask(event, place, now));
    return output;
  }

  private listening(request: RunRequest, toAllEvents: boolean): RunRequest {
    this.request = request;
    return {
      ...request,
      emit: (event) => {
        if (toAllEvents || OF_A_CALL.includes(event.type)) for (const { events } of this.listeners) events.push(event);
        request.emit(event);
      },
      redact: (texts) => {
        for (const { secrets } of this.listeners) secrets.push(...texts);
        request.redact?.(texts);
      },
    };
  }

  private asOneCall(request: RunRequest, executor: Executor): Promise<RunOutcome> {
    const input = inputOfPrepare(this.setting);
    if (input !== undefined) return this.through({ host: '', input }, () => executor.run(request));
    this.close();
    return executor.run(request);
  }

  private async saveAfterStretch(shortestMs: number): Promise<void> {
    const { savesStretches, lastSavingMs = 0 } = this.settings;
    const worthwhileMs = Math.max(shortestMs, Math.min(2 * lastSavingMs, LONG_STRETCH_MS));
    if (savesStretches && this.stretchMs >= worthwhileMs) await this.save(false);
  }

  private async save(endsPrepare: boolean): Promise<void> {
    this.stretchMs = 0;
    if (this.isOpen) this.settings.lastSavingMs = await this.settings.save?.(endsPrepare);
  }
}
