import type { Executor, RunRequest } from '../../executor/executor.js';
import type { ContainerSpec } from '../../host/docker/containers/environment.js';
import type { LiveState } from '../../host/state/live/index.js';
import { seal, unseal } from '../../local/seal.js';
import { messageOf } from '../../model/errors.js';
import type { HttpRequestRecord, RunOutcome } from '../../model/events.js';
import type { Phase, RunResult } from '../../model/results.js';
import type { JobContext } from '../job-context.js';
import type { JobHosts } from '../job-hosts.js';
import { JobLog } from '../job-log.js';
import { logNotApplied } from '../machines.js';
import { CallLog, Diverged } from './call-log.js';
import { jobKey } from './key.js';
import { LoggedRuns } from './logged-runs.js';
import { CheckpointDropped, type CheckpointPolicy } from './policy.js';
import { rehearse } from './rehearse.js';
import { compareRestored, liveStatesOf, type Restored, saveDisks } from './saved-hosts.js';
import {
  type Checkpoint,
  checkpointLimit,
  dropCheckpoint,
  findCheckpoints,
  noteUse,
  trimCheckpoints,
  writeCheckpoint,
} from './store.js';

/** What a job knew at a checkpoint, besides its calls. */
interface Knowledge extends Pick<JobLog, 'notApplied' | 'checks'> {
  states: LiveState[];
  /** By host, the services that the role had started. */
  started: Record<string, string[]>;
  requests: HttpRequestRecord[];
}

/** What holds a part of the job's state that no image of its hosts would. */
function stateElsewhere({ job }: JobContext, specs: ContainerSpec[]): string | undefined {
  const sidecar = job.scenario.sidecars?.find(({ stateless }) => !stateless);
  if (sidecar) return `the sidecar ${sidecar.name} may hold state, since it lacks "stateless: true"`;
  return specs.some(({ extras }) => extras?.binds?.length) ? 'a folder of the host is mounted' : undefined;
}

/** `prepare` and the first converge, as far as nothing else comes before them. */
function loggedPhases({ job, engine }: JobContext, { resumes }: CheckpointPolicy): Phase[] {
  const { prepare, sequence = [{ step: 'prepare' }, { step: 'converge' }] } = job.scenario;
  const steps = sequence.filter(({ step }) => step !== 'prepare' || prepare).map(({ step }) => step);
  const phases: Phase[] = steps[0] === 'prepare' ? ['prepare'] : [];
  return resumes && engine === 'embedded' && steps[phases.length] === 'converge' ? [...phases, 'converge'] : phases;
}

/** One job's use of checkpoints: the one that it starts from, and those that it takes. */
export class JobCheckpoints {
  private readonly runs: LoggedRuns;
  private readonly startedAt: number;
  private jobHosts: JobHosts | undefined;
  private restored: Restored | undefined;
  private convergeBegan: LiveState[] | undefined;

  private constructor(
    private readonly setting: JobContext,
    private readonly specs: ContainerSpec[],
    private readonly policy: CheckpointPolicy,
    private readonly found: { key: string; all: Checkpoint[]; from?: { checkpoint: Checkpoint; knowledge: Knowledge } },
  ) {
    const from = found.from?.checkpoint;
    this.startedAt = from?.startedAt ?? Date.now();
    this.runs = new LoggedRuns(new CallLog(found.key, from ? [from] : []), setting, {
      phases: loggedPhases(setting, policy),
      rewrite: (text) => this.restored?.rewrite(text) ?? text,
      ...(!policy.onlyReads && { save: (endsPrepare) => this.save(endsPrepare) }),
      savesStretches: policy.resumes !== undefined,
      lastSavingMs: from?.savingMs,
    });
  }

  /** Undefined where the job can have none. */
  static async open(
    setting: JobContext,
    specs: ContainerSpec[],
    executor: Executor,
    policy: CheckpointPolicy,
  ): Promise<JobCheckpoints | undefined> {
    const { log, resources, engine } = setting;
    const phases = loggedPhases(setting, policy);
    const hindrance = stateElsewhere(setting, specs);
    const explain = (reason: string | undefined): void => {
      if (policy.resumes === 'any') log.notResumed ??= reason;
    };
    explain(hindrance);
    if (!phases.includes('converge'))
      explain(engine === 'ansible' ? 'real Ansible resumes only after prepare' : 'another step comes before converge');
    if (hindrance || phases.length === 0) return undefined;

    checkpointLimit();
    const key = await jobKey(setting, specs);
    const all = await findCheckpoints(await resources.docker(), key);
    const checkpoints = all.filter(
      ({ name, endsPrepare, onlyFor }) =>
        !policy.avoided.has(name) &&
        (endsPrepare || (onlyFor === undefined ? policy.resumes === 'any' : onlyFor === resources.id)),
    );
    const calls = checkpoints.length > 0 ? await rehearse(setting, executor, { key, phases, checkpoints }) : undefined;
    explain(calls?.passedOver?.dropped ?? [...policy.avoided.values()].at(-1));
    const { checkpoint, secret = '' } = calls?.reached ?? {};
    const text = checkpoint && unseal(checkpoint.sealed, secret);
    if (!checkpoint || !text) return new JobCheckpoints(setting, specs, policy, { key, all });
    await noteUse(checkpoint);
    return new JobCheckpoints(setting, specs, policy, { key, all, from: { checkpoint, knowledge: JSON.parse(text) } });
  }

  /** What to start. */
  get containers(): ContainerSpec[] {
    const images = this.found.from?.checkpoint.images;
    return this.specs.map((spec) => ({ ...spec, image: images?.[spec.name] ?? spec.image }));
  }

  /** Call it once the containers are up, and before any run. */
  async begin(jobHosts: JobHosts): Promise<void> {
    this.jobHosts = jobHosts;
    const { knowledge } = this.found.from ?? {};
    if (!knowledge) return;
    this.restored = await compareRestored(jobHosts, this.specs, knowledge.states);
    const { difference } = this.restored;
    if (difference) throw await this.drop(`a checkpoint was dropped, since the restored ${difference}`, true);
    jobHosts.inherited = { requests: knowledge.requests, services: knowledge.started };
  }

  async run(run: RunResult, request: RunRequest, executor: Executor): Promise<RunOutcome> {
    const isLogged = run.phase === 'converge' && this.runs.isOpen && !this.convergeBegan && this.policy.resumes;
    if (isLogged && !this.policy.onlyReads) this.convergeBegan = this.restored?.states ?? (await this.liveStates());
    const outcome = await this.runs.run(run, request, executor).catch(async (error: unknown) => {
      if (!(error instanceof Diverged)) throw error;
      throw await this.drop('a checkpoint was dropped, since the tasks before it differ in each run', true);
    });
    this.noteResumption(run);
    if (run.phase === 'converge') await this.checkUnreadSettings();
    return outcome;
  }

  /** What to throw when the containers did not start. */
  async explain(error: unknown): Promise<unknown> {
    if (!this.found.from || this.setting.signal.aborted) return error;
    return this.drop(`a checkpoint did not start: ${messageOf(error)}`, false);
  }

  /** Adds what only seemed to work before the checkpoint. */
  end(): void {
    const { log } = this.setting;
    const { notApplied = [], checks = [] } = this.found.from?.knowledge ?? {};
    const isNew = ({ name, host }: (typeof notApplied)[number]): boolean =>
      !log.notApplied.some((other) => other.name === name && other.host === host);
    log.notApplied.unshift(...notApplied.filter(isNew));
    log.checks.push(...checks);
  }

  private liveStates(): Promise<LiveState[]> {
    return liveStatesOf(this.jobHosts as JobHosts, this.specs);
  }

  private noteResumption({ phase, cached }: RunResult): void {
    const { log } = this.setting;
    const { checkpoint } = this.found.from ?? {};
    if (!checkpoint || log.resumed || cached || (checkpoint.endsPrepare && phase !== 'prepare')) return;
    const task = this.runs.firstLive;
    const location = task?.file ? { location: { file: task.file, line: task.line } } : {};
    log.resumed = { phase, ...(task && { task: task.name }), ...location };
  }

  /**
   * A restored service starts with the settings that the saved one had yet to read. Unless the role has made it read them
   * since, a fresh host would differ.
   */
  private async checkUnreadSettings(): Promise<void> {
    const saved = this.found.from?.knowledge.states ?? [];
    if (!saved.some(({ unread }) => unread.length > 0) || this.found.from?.checkpoint.endsPrepare) return;
    const now = await this.liveStates();
    const [unit] = now.flatMap((state, at) => this.stillUnread(state, at));
    if (unit)
      throw await this.drop(`a checkpoint was dropped, since nothing made ${unit} read its new settings`, false);
  }

  /** Of the services with unread settings at the checkpoint, those that nothing has touched since on host `at`. */
  private stillUnread(now: LiveState, at: number): string[] {
    const unread = this.found.from?.knowledge.states[at]?.unread ?? [];
    return unread.filter((unit) => now.units[unit]?.changedAt === this.restored?.states[at]?.units[unit]?.changedAt);
  }

  private async drop(reason: string, forGood: boolean): Promise<CheckpointDropped> {
    const { checkpoint } = this.found.from as { checkpoint: Checkpoint };
    const docker = await this.setting.resources.docker();
    const forget = async (): Promise<void> => {
      if (forGood) await dropCheckpoint(docker, checkpoint, reason);
    };
    return new CheckpointDropped(checkpoint.name, reason, forget);
  }

  private async knowledge(jobHosts: JobHosts, endsPrepare: boolean): Promise<Knowledge> {
    const context = jobHosts.checkContext();
    const pretended = new JobLog();
    await logNotApplied(this.setting.job, context, pretended);
    const states = await this.liveStates();
    const earlier = this.found.from?.knowledge;
    const started = jobHosts.hosts.map(({ name }, at): [string, string[]] => {
      const before = this.convergeBegan?.[at]?.units;
      const units = Object.entries((before && states[at]?.units) ?? {});
      const own = units.filter(([unit, { startedAt }]) => before?.[unit]?.startedAt !== startedAt);
      return [name, [...(earlier?.started[name] ?? []), ...own.map(([unit]) => unit)]];
    });
    for (const [at, state] of states.entries()) state.unread.push(...this.stillUnread(state, at));
    return {
      states,
      started: Object.fromEntries(started),
      requests: endsPrepare || !this.convergeBegan ? [] : await context.requests(),
      notApplied: [...(earlier?.notApplied ?? []), ...pretended.notApplied],
      checks: [...(earlier?.checks ?? []), ...pretended.checks],
    };
  }

  /** A checkpoint that cannot be taken costs the job nothing but a warning. */
  private async save(endsPrepare: boolean): Promise<number> {
    const { resources, log, signal, progress } = this.setting;
    const { calls } = this.runs;
    const onlyFor = endsPrepare || this.policy.resumes === 'any' ? undefined : resources.id;
    const name = calls.name + (endsPrepare ? '' : `-${onlyFor ?? 'resume'}`);
    const known = this.found.all.find((each) => each.name === name);
    if (!this.jobHosts || known) return known?.savingMs ?? 0;
    const began = Date.now();
    try {
      const docker = await resources.docker();
      const knowledge = await this.knowledge(this.jobHosts, endsPrepare);
      // No later task is bound to make a service read what prepare has changed.
      if (endsPrepare && knowledge.states.some(({ unread }) => unread.length > 0)) return 0;
      if (!endsPrepare) progress('Saving a checkpoint');
      const disks = await saveDisks(this.jobHosts, this.specs, name);
      const times = { startedAt: this.startedAt, savedAt: Date.now(), savingMs: Date.now() - began };
      const sealed = seal(JSON.stringify(knowledge), calls.secret);
      await writeCheckpoint({ name, ...disks, ...times, entries: calls.entries, sealed, endsPrepare, onlyFor });
      resources.beforeEnding('checkpoints', () => trimCheckpoints(docker, resources.id));
    } catch (error) {
      signal.throwIfAborted();
      log.warn({ message: `A checkpoint could not be saved: ${messageOf(error)}` });
    }
    return Date.now() - began;
  }
}
