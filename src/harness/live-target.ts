import { setMaxListeners } from 'node:events';
import { basename, resolve } from 'node:path';
import { checkExpectations } from '../checks/index.js';
import type { EngineName } from '../engine/engine.js';
import { InputError } from '../errors.js';
import type { JsonObject } from '../json.js';
import type { JobResult, RunResult } from '../results.js';
import type { Init, NetworkMode } from '../target/spec.js';
import { brief } from './briefing.js';
import { resultOf } from './job.js';
import { JobLog } from './job-log.js';
import { type Job, planJobs } from './plan.js';
import { convergePlaybook } from './plays.js';
import { portableResult } from './portable.js';
import { scenarioFromSettings } from './scenario-from-settings.js';
import { Sequence } from './sequence.js';
import { Services } from './services.js';
import { machinesOf, Stage } from './stage.js';

export interface TargetOptions {
  /** A family, such as `ubuntu` or `rocky:9`. Give this or `image`. */
  family?: string;
  image?: string;
  init?: Init;
  network?: NetworkMode;
  /** As under `http` in a scenario file. */
  http?: Record<string, JsonObject>;
  /** Default: embedded. */
  engine?: EngineName;
  /** What relative paths start from. Default: the working folder. */
  cwd?: string;
}

export interface ApplyOptions {
  vars?: JsonObject;
  become?: boolean;
  gatherFacts?: boolean;
  tags?: string[];
  inject?: { task: string; fail?: string; rc?: number; stderr?: string; times?: number }[];
}

const silent = (): void => {};

function jobOf(options: TargetOptions, settings: Record<string, unknown> = {}): Job {
  const { family, image, init, network, engine = 'embedded', http = {} } = options;
  const cwd = resolve(options.cwd ?? '.');
  const answers = Object.entries(http).map(([url, answer]) => [
    url,
    typeof answer.file === 'string' ? { ...answer, file: resolve(cwd, answer.file) } : answer,
  ]);
  const keys = {
    name: 'target',
    targets: [{ family, image }],
    init,
    network,
    http: Object.fromEntries(answers),
    ...settings,
  };
  return planJobs([scenarioFromSettings(keys, cwd)], { engine })[0] as Job;
}

/** A running container, on which a program applies roles one after another. Disposing of it removes it. */
export class Target implements AsyncDisposable {
  private applied: { settings: Record<string, unknown>; run: RunResult; verdict: JobResult } | undefined;

  /** @internal Use `startTarget`. */
  constructor(
    private readonly stage: Stage,
    private readonly options: TargetOptions,
  ) {}

  /** Applies a role once. A failed run does not reject: it is in the result. */
  async apply(role: string, { gatherFacts, ...rest }: ApplyOptions = {}): Promise<RunResult> {
    const settings = {
      name: basename(resolve(role)),
      role: resolve(this.options.cwd ?? '.', role),
      gather_facts: gatherFacts,
      ...rest,
    };
    const stage = await this.stageFor(settings);
    const { job, briefing, log } = stage.setting;
    await new Sequence(stage).judged('converge', convergePlaybook(job), { injections: briefing.injections });
    const verdict = this.resultOn(stage);
    this.applied = { settings: { ...settings, inject: undefined }, run: log.runs[0] as RunResult, verdict };
    return verdict.runs[0] as RunResult;
  }

  /** Runs a program on the target, with no shell. */
  async exec(...argv: string[]): Promise<{ rc: number; stdout: string; stderr: string }> {
    const { rc, stdout, stderr } = await (this.stage.hosts[0] as Stage['hosts'][number]).host.run(argv);
    return { rc, stdout, stderr };
  }

  /** The verdict on the last `apply`. */
  async converged(): Promise<JobResult> {
    return this.last('converged').verdict;
  }

  /** Checks what a scenario may have under `expect`. `idempotent` and `check_mode` apply the last role again. */
  async meets(expectations: JsonObject): Promise<JobResult> {
    const repeats = expectations.idempotent !== undefined || expectations.check_mode !== undefined;
    if (expectations.failure !== undefined)
      throw new InputError('"failure" is for scenario files.', { fix: 'Assert on the run that apply gives.' });
    if (repeats) this.last('is idempotent');
    const stage = await this.stageFor({ ...this.applied?.settings, expect: { idempotent: false, ...expectations } });
    const { job, log } = stage.setting;
    if (this.applied) log.runs.push(this.applied.run);
    if (repeats) await new Sequence(stage).repeat(convergePlaybook(job));
    log.checks.push(...(await checkExpectations(stage.checkContext())));
    return this.resultOn(stage);
  }

  remove(): Promise<void> {
    return this.stage.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.remove();
  }

  private last(question: string): NonNullable<Target['applied']> {
    if (this.applied) return this.applied;
    throw new InputError(`No role has been applied, so nothing ${question}.`, {
      fix: 'Await target.apply(role) first.',
    });
  }

  private async stageFor(settings: Record<string, unknown>): Promise<Stage> {
    const job = jobOf(this.options, settings);
    return this.stage.recast({
      job,
      briefing: await brief(job, this.stage.setting.services, silent),
      log: new JobLog(),
    });
  }

  private resultOn({ setting: { job, log } }: Stage): JobResult {
    // The scenario file that a check would point at never existed.
    for (const check of log.checks) check.location = undefined;
    return { ...portableResult(resultOf(job, {}, { startedAt: Date.now(), log }), process.cwd()), rerun: '' };
  }
}

export async function startTarget(options: TargetOptions): Promise<Target> {
  const job = jobOf(options);
  const { signal } = new AbortController();
  setMaxListeners(0, signal);
  const services = new Services(signal);
  const briefing = await brief(job, services, silent);
  const setting = {
    job,
    briefing,
    services,
    engine: options.engine ?? 'embedded',
    log: new JobLog(),
    keep: false,
    signal,
    progress: silent,
  };
  return new Target(await Stage.open(setting, await machinesOf(setting)), options);
}
