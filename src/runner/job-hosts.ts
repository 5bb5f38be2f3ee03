import type { CheckContext } from '../checks/index.js';
import { noteSecrets } from '../checks/secrets.js';
import type { Executor, Inventory, Playbook, RunRequest } from '../executor/executor.js';
import { type ContainerSpec, type Environment, startEnvironment } from '../host/docker/containers/environment.js';
import { ensureImage } from '../host/docker/images/index.js';
import type { Host } from '../host/host.js';
import type { Templar } from '../jinja/plugin.js';
import type { ExecutorEvent, ExecutorName, TaskIdentity } from '../model/events.js';
import type { Injection } from '../model/injection.js';
import type { Phase, RunResult } from '../model/results.js';
import { withRealPaths } from '../project/real-paths.js';
import type { Project } from '../roles/project.js';
import type { ScenarioAnalysis } from './analyse-scenario.js';
import { ownerOf } from './deprecations.js';
import { JOB_LABELS } from './job-labels.js';
import type { JobLog } from './job-log.js';
import { isMachine } from './machines.js';
import type { Job } from './plan.js';
import { inventoryOf, remoteUserOf } from './playbooks.js';
import { redacted } from './redact.js';
import { roleMeantBy } from './scenario-outline.js';
import type { Progress, SharedResources } from './shared-resources.js';

export interface JobContext {
  job: Job;
  analysis: ScenarioAnalysis;
  resources: SharedResources;
  engine: ExecutorName;
  log: JobLog;
  keep: boolean;
  signal: AbortSignal;
  /** As `RunRequest.deadline`. */
  deadline?: number;
  /** Added to each run. */
  request?: Pick<RunRequest, 'setsInInputOrder' | 'onLocalTask'>;
  progress: Progress;
  /** Hears what must end the job, though no task has met it. */
  onBroken?(error: Error): void;
  onPhase?(phase: Phase): void;
  onExecutorEvent?(event: ExecutorEvent): void;
}

export interface RunSettings {
  injections?: Injection[];
  checkMode?: boolean;
  /** False for a run in check mode that stands by itself. */
  repeat?: boolean;
  /** In place of the scenario's own. */
  project?: Project;
}

const isUnderTest = (phase: Phase): boolean => !['prepare', 'side_effect', 'verify', 'cleanup'].includes(phase);

/** Builds or pulls the image of each of the job's hosts. */
export async function containerSpecsOf({ job, resources, signal, progress }: JobContext): Promise<ContainerSpec[]> {
  const docker = await resources.docker();
  return Promise.all(
    job.scenario.hosts.map(async (host) => {
      const { name, image = job.target.image, init = job.target.init, extras, user } = host;
      return {
        name,
        image: await ensureImage(docker, image, { progress, signal }),
        init,
        machine: isMachine(job, host),
        mayBePlain: (host.machine ?? job.target.machine) === undefined,
        ...(extras && { extras }),
        accounts: [...new Set([remoteUserOf(job), user])].filter((account) => account !== undefined),
      };
    }),
  );
}

/** A job's containers, and the engine that plays on them. */
export class JobHosts implements AsyncDisposable {
  /** The task under way, to name when a job runs out of time or its container dies. */
  currentTask: TaskIdentity | undefined;
  private requestsOfPrepare = 0;

  private constructor(
    readonly setting: JobContext,
    readonly environment: Environment,
    private readonly executor: Executor,
  ) {}

  static async open(setting: JobContext, containers: ContainerSpec[]): Promise<JobHosts> {
    const { job, resources, keep, signal, progress, log } = setting;
    const { follows, borrowsFrom } = setting.analysis.version;
    const docker = await resources.docker();
    const sidecars = await Promise.all(
      (job.scenario.sidecars ?? []).map(async (each) => ({
        ...each,
        image: await ensureImage(docker, each, { progress, signal }),
      })),
    );
    const starting = startEnvironment(docker, {
      containers,
      sidecars,
      onBroken: setting.onBroken,
      existingNetwork: job.scenario.existingNetwork,
      network: job.scenario.network,
      http: job.scenario.http,
      labels: { [JOB_LABELS.scenario]: job.identity.scenario, [JOB_LABELS.target]: job.identity.target },
      keep,
      signal,
      progress,
    });
    const [started, executor] = await Promise.allSettled([
      starting,
      setting.engine === 'embedded'
        ? resources.embeddedExecutor(follows, borrowsFrom)
        : resources.ansibleExecutor(job.identity.ansible, progress),
    ]);
    if (started.status === 'rejected') throw started.reason;
    if (executor.status === 'rejected') {
      await started.value.remove();
      throw executor.reason;
    }
    for (const { noMachine } of started.value.containers)
      if (noMachine) log.warn({ message: `${noMachine} It is a plain container instead.` });
    if (keep) log.kept.push(...started.value.containers.map((container) => container.containerName));
    return new JobHosts(setting, started.value, withRealPaths(executor.value));
  }

  /** The same containers, for another role or other expectations. */
  reuseFor(changes: Pick<JobContext, 'job' | 'analysis' | 'log'>): JobHosts {
    return new JobHosts({ ...this.setting, ...changes }, this.environment, this.executor);
  }

  get hosts(): { name: string; host: Host }[] {
    return this.environment.containers.map(({ name, host }) => ({
      name,
      host: host.view({ signal: this.setting.signal }),
    }));
  }

  private get inventory(): Inventory {
    const hosts = new Map(this.hosts.map(({ name, host }) => [name, host]));
    return inventoryOf(this.setting.job, (name) => hosts.get(name) as Host);
  }

  /** One `ansible-playbook`. The run is in the log from its start. */
  async run(phase: Phase, playbook: Playbook, settings: RunSettings = {}): Promise<RunResult> {
    const { job, analysis, log, signal } = this.setting;
    const { extraVars, tags, skipTags, idempotenceSkipTags } = job.scenario;
    const run: RunResult = { phase, recap: {}, tasks: [], notifiedHandlers: [], succeeded: false, durationMs: 0 };
    const isRepeat = settings.repeat ?? (phase === 'idempotence' || phase === 'check');
    const project = settings.project ?? analysis.project;
    const own = job.scenario.byPhase?.[phase];
    const startedAt = Date.now();
    log.runs.push(run);
    this.setting.onPhase?.(phase);
    try {
      const outcome = await this.executor.run({
        playbook,
        inventory: this.inventory,
        extraVars,
        // Tags choose among the role's tasks; they must not leave the host unprepared or unverified.
        tags: isUnderTest(phase) ? tags : (own?.tags ?? []),
        skipTags: isRepeat ? [...skipTags, ...idempotenceSkipTags] : skipTags,
        repeat: isRepeat,
        ...this.setting.request,
        ...settings,
        project: { ...project, env: { ...project.env, ...own?.env }, remoteUser: remoteUserOf(job) },
        signal,
        deadline: this.setting.deadline,
        emit: (event) => this.record(run, event),
        noteSecrets: (secrets) => noteSecrets(run, secrets),
        redact: (texts) => {
          for (const text of texts) log.toRedact.add(text);
        },
      });
      if (phase === 'prepare') this.requestsOfPrepare = (await this.environment.requests()).length;
      return Object.assign(run, outcome);
    } finally {
      run.durationMs = Date.now() - startedAt;
    }
  }

  checkContext(): CheckContext {
    const { job, analysis, log, signal } = this.setting;
    const hosts = this.hosts.map(({ name, host }) => {
      let templar: Promise<Templar> | undefined;
      const create = async (): Promise<Templar> =>
        (await import('./expectation-scope.js')).expectationTemplar(
          job,
          { project: analysis.project, follows: analysis.version.follows },
          this.inventory,
          { name, host },
          log.runs,
        );
      return { name, host, templar: () => (templar ??= create()) };
    });
    const requests: CheckContext['requests'] = async () =>
      (await this.environment.requests()).slice(this.requestsOfPrepare);
    const { expect } = job.scenario;
    const roleUnderTest = (): string | undefined => roleMeantBy(job.scenario, analysis.project);
    return { expect, roleUnderTest, outline: analysis.outline, hosts, runs: log.runs, requests, signal };
  }

  async close(): Promise<void> {
    const [, removal] = await Promise.allSettled([this.executor.close(), this.environment.remove()]);
    if (removal.status === 'rejected') throw removal.reason;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private record(run: RunResult, event: ExecutorEvent): void {
    const { log } = this.setting;
    if (event.type === 'task-start') this.currentTask = event.task;
    else if (event.type === 'task-end') {
      this.currentTask = undefined;
      run.tasks.push(event.task);
    } else if (event.type === 'handler-notified') run.notifiedHandlers.push(event.handler);
    else if (event.type === 'borrowed') log.borrow(event.borrowing);
    else if (event.type === 'warning') log.warn(event.warning);
    else if (event.type === 'deprecation' && run.phase !== 'baseline') {
      const owner = ownerOf(event.deprecation, this.setting.job.scenario, isUnderTest(run.phase));
      log.deprecate({ ...event.deprecation, owner });
    }
    this.setting.onExecutorEvent?.(redacted(event, log.toRedact));
  }
}
