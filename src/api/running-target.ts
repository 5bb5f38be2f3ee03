import { setMaxListeners } from 'node:events';
import { basename, resolve } from 'node:path';
import { checkExpectations } from '../checks/index.js';
import { InputError } from '../model/errors.js';
import type { ExecutorName } from '../model/events.js';
import type { JsonObject } from '../model/json.js';
import type { JobResult, RunResult } from '../model/results.js';
import type { Init, NetworkMode } from '../model/target.js';
import { analyseScenario } from '../runner/analyse-scenario.js';
import { resultOf } from '../runner/job.js';
import { containerSpecsOf } from '../runner/job-context.js';
import { JobHosts } from '../runner/job-hosts.js';
import { JobLog } from '../runner/job-log.js';
import { type Job, planJobs } from '../runner/plan.js';
import { convergePlaybook } from '../runner/playbooks.js';
import { withRelativePaths } from '../runner/relative-paths.js';
import { Sequence } from '../runner/sequence.js';
import { SharedResources } from '../runner/shared-resources.js';
import { scenarioFromSettings } from './scenario-from-settings.js';

export interface TargetOptions {
  /** A family, such as `ubuntu` or `rocky:9`. Give this or `image`. */
  family?: string;
  image?: string;
  init?: Init;
  /** As in a scenario file. Default: true with systemd. */
  machine?: boolean;
  /** The account that roles run as. It is made, with passwordless sudo, unless the image has it. */
  user?: string;
  /** A mode, or a started network of testcontainers to join. The target's name on it is `instance`. */
  network?: NetworkMode | { getName(): string };
  /** As under `http` in a scenario file. */
  http?: Record<string, JsonObject>;
  /** Default: embedded, unless the Ansible on PATH is of a version that it does not follow. */
  engine?: ExecutorName;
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
  const { family, image, init, machine, user, network, engine, http = {} } = options;
  const cwd = resolve(options.cwd ?? '.');
  const answers = Object.entries(http).map(([url, answer]) => [
    url,
    typeof answer.file === 'string' ? { ...answer, file: resolve(cwd, answer.file) } : answer,
  ]);
  const keys = {
    name: 'target',
    targets: [{ family, image }],
    init,
    machine,
    user,
    network: typeof network === 'string' ? network : undefined,
    http: Object.fromEntries(answers),
    ...settings,
  };
  const joined = typeof network === 'object' && { existingNetwork: network.getName() };
  return planJobs([{ ...scenarioFromSettings(keys, cwd), ...joined }], { engine })[0] as Job;
}

/** A running container, on which a program applies roles one after another. Disposing of it removes it. */
export class RunningTarget implements AsyncDisposable {
  private applied: { settings: Record<string, unknown>; run: RunResult; verdict: JobResult } | undefined;

  /** @internal Use `startTarget`. */
  constructor(
    private readonly jobHosts: JobHosts,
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
    const jobHosts = await this.hostsFor(settings);
    const { job, log } = jobHosts.setting;
    await new Sequence(jobHosts).converge(convergePlaybook(job), { recovers: false });
    const verdict = this.resultOn(jobHosts);
    this.applied = { settings: { ...settings, inject: undefined }, run: log.runs[0] as RunResult, verdict };
    return verdict.runs[0] as RunResult;
  }

  /** Runs a program on the target, with no shell, as the image's user. */
  async exec(...argv: string[]): Promise<{ rc: number; stdout: string; stderr: string }> {
    const { host } = this.jobHosts.hosts[0] as JobHosts['hosts'][number];
    const { rc, stdout, stderr } = await host.view({ login: host.imageUser }).run(argv);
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
    if (expectations.survives_reboot !== undefined) {
      const fix = 'Apply a role that runs ansible.builtin.reboot, and check again.';
      throw new InputError('"survives_reboot" is for scenario files.', { fix });
    }
    if (repeats) this.last('is idempotent');
    const jobHosts = await this.hostsFor({ ...this.applied?.settings, expect: { idempotent: false, ...expectations } });
    const { job, log } = jobHosts.setting;
    if (this.applied) log.runs.push(this.applied.run);
    if (repeats) await new Sequence(jobHosts).repeat(convergePlaybook(job));
    log.checks.push(...(await checkExpectations(jobHosts.checkContext())));
    return this.resultOn(jobHosts);
  }

  remove(): Promise<void> {
    return this.jobHosts.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.remove();
  }

  private last(question: string): NonNullable<RunningTarget['applied']> {
    if (this.applied) return this.applied;
    throw new InputError(`No role has been applied, so nothing ${question}.`, {
      fix: 'Await target.apply(role) first.',
    });
  }

  private async hostsFor(settings: Record<string, unknown>): Promise<JobHosts> {
    const job = jobOf(this.options, settings);
    return this.jobHosts.reuseFor({
      job,
      analysis: await analyseScenario(job, this.jobHosts.setting.resources, silent),
      log: new JobLog(),
    });
  }

  private resultOn({ setting: { job, log, analysis } }: JobHosts): JobResult {
    // The scenario file that a check would point at never existed.
    for (const check of log.checks) check.location = undefined;
    return {
      ...withRelativePaths(resultOf(job, {}, { startedAt: Date.now(), log, version: analysis.version }), process.cwd()),
      rerun: '',
    };
  }
}

export async function startTarget(options: TargetOptions): Promise<RunningTarget> {
  const job = jobOf(options);
  const { signal } = new AbortController();
  setMaxListeners(0, signal);
  const resources = new SharedResources(signal);
  const analysis = await analyseScenario(job, resources, silent);
  const setting = {
    job,
    analysis,
    resources,
    engine: analysis.version.executor,
    log: new JobLog(),
    keep: false,
    signal,
    progress: silent,
  };
  return new RunningTarget(await JobHosts.open(setting, await containerSpecsOf(setting)), options);
}
