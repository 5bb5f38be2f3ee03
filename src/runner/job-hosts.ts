import type { CheckContext } from '../checks/index.js';
import { noteSecrets } from '../checks/secrets.js';
import type { AfterPackageTask, Executor, Inventory, Playbook, RunRequest } from '../executor/executor.js';
import {
  type ContainerSpec,
  type Environment,
  type EnvironmentOptions,
  startEnvironment,
} from '../host/docker/containers/environment.js';
import type { Host } from '../host/host.js';
import type { Templar } from '../jinja/plugin.js';
import type { ExecutorEvent, HttpRequestRecord, TaskIdentity } from '../model/events.js';
import type { Injection } from '../model/injection.js';
import type { JsonObject } from '../model/json.js';
import type { Phase, RunResult } from '../model/results.js';
import type { Project } from '../roles/project.js';
import { ownerOf } from './deprecations.js';
import { executorFor, type JobContext, projectFor, sidecarsOf } from './job-context.js';
import { JOB_LABELS } from './job-labels.js';
import type { JobPackages } from './package-cache/index.js';
import { convergePlaybook, inventoryOf } from './playbooks.js';
import { redacted } from './redact.js';
import { roleMeantBy } from './scenario-outline.js';

export interface RunSettings {
  injections?: Injection[];
  checkMode?: boolean;
  /** False for a run in check mode that stands by itself. */
  repeat?: boolean;
  /** In place of the scenario's own. */
  project?: Project;
}

const isUnderTest = (phase: Phase): boolean => !['prepare', 'side_effect', 'verify', 'cleanup'].includes(phase);

const WARM_UP_AFTER_MS = 60;

export interface OpenOptions extends Pick<EnvironmentOptions, 'labels' | 'running'> {
  /** It is closed with the hosts. */
  executor?: Executor | undefined;
}

/** A job's containers, and the engine that plays on them. */
export class JobHosts implements AsyncDisposable {
  /** The task under way, to name when a job runs out of time or its container dies. */
  currentTask: TaskIdentity | undefined;
  /** What the role did before the checkpoint that the hosts started from. */
  inherited: { requests: HttpRequestRecord[]; services?: Record<string, string[]> } = { requests: [] };
  private requestsOfPrepare = 0;
  private packages: Promise<JobPackages> | undefined;

  constructor(
    readonly setting: JobContext,
    readonly environment: Environment,
    private readonly executor: Executor,
  ) {}

  static async open(setting: JobContext, containers: ContainerSpec[], options: OpenOptions = {}): Promise<JobHosts> {
    const { job, resources, keep, signal, progress, log } = setting;
    const docker = await resources.docker();
    const sidecars = await sidecarsOf(setting);
    const starting = startEnvironment(docker, {
      containers,
      sidecars,
      onBroken: setting.onBroken,
      existingNetwork: job.scenario.existingNetwork,
      network: job.scenario.network,
      http: job.scenario.http,
      labels: {
        [JOB_LABELS.scenario]: job.identity.scenario,
        [JOB_LABELS.target]: job.identity.target,
        ...options.labels,
      },
      running: options.running,
      keep,
      signal,
      progress,
    });
    const making = options.executor ? Promise.resolve(options.executor) : executorFor(setting);
    // Once the containers have been asked for, there is time to spare.
    const warmUp = setTimeout(() => {
      const { extraVars } = job.scenario;
      const request = { playbook: convergePlaybook(job), project: projectFor(setting, 'converge'), extraVars };
      making.then((executor) => executor.warmUp?.(request)).catch(() => {});
    }, WARM_UP_AFTER_MS);
    const [started, executor] = await Promise.allSettled([starting, making]);
    clearTimeout(warmUp);
    if (started.status === 'rejected') {
      if (executor.status === 'fulfilled') await executor.value.close();
      throw started.reason;
    }
    if (executor.status === 'rejected') {
      await started.value.remove();
      throw executor.reason;
    }
    for (const { noMachine } of started.value.containers)
      if (noMachine) log.warn({ message: `${noMachine} It is a plain container instead.` });
    if (keep) log.kept.push(...started.value.containers.map((container) => container.containerName));
    return new JobHosts(setting, started.value, executor.value);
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
    const { job, log, signal, cachesPackages, play } = this.setting;
    const { extraVars, tags, skipTags, idempotenceSkipTags } = job.scenario;
    const run: RunResult = { phase, recap: {}, tasks: [], notifiedHandlers: [], succeeded: false, durationMs: 0 };
    const isRepeat = settings.repeat ?? (phase === 'idempotence' || phase === 'check');
    const own = job.scenario.byPhase?.[phase];
    const startedAt = Date.now();
    log.runs.push(run);
    this.setting.onPhase?.(phase);
    try {
      const request: RunRequest = {
        playbook,
        inventory: this.inventory,
        extraVars,
        // Tags choose among the role's tasks; they must not leave the host unprepared or unverified.
        tags: isUnderTest(phase) ? tags : (own?.tags ?? []),
        skipTags: isRepeat ? [...skipTags, ...idempotenceSkipTags] : skipTags,
        repeat: isRepeat,
        omission: isUnderTest(phase) ? this.setting.omission : undefined,
        beforePackageTask: cachesPackages && !isRepeat ? (host, args) => this.beforePackageTask(host, args) : undefined,
        ...this.setting.request,
        ...settings,
        project: projectFor(this.setting, phase, settings.project),
        signal,
        deadline: this.setting.deadline,
        emit: (event) => this.record(run, event),
        noteSecrets: (secrets) => noteSecrets(run, secrets),
        redact: (texts) => {
          for (const text of texts) log.toRedact.add(text);
        },
      };
      const outcome = await (play ? play(run, request, this.executor) : this.executor.run(request));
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
    const requests: CheckContext['requests'] = async () => [
      ...this.inherited.requests,
      ...(await this.environment.requests()).slice(this.requestsOfPrepare),
    ];
    const { expect } = job.scenario;
    const roleUnderTest = (): string | undefined => roleMeantBy(job.scenario, analysis.project);
    return {
      expect,
      roleUnderTest,
      outline: analysis.outline,
      hosts,
      runs: log.runs,
      requests,
      inheritedServices: this.inherited.services,
      signal,
    };
  }

  /** `evenIfKept` is for containers that turned out to be of no use. */
  async close(evenIfKept = false): Promise<void> {
    if (this.packages) await (await this.packages).stored();
    const [, removal] = await Promise.allSettled([this.executor.close(), this.environment.remove(evenIfKept)]);
    if (removal.status === 'rejected') throw removal.reason;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private async beforePackageTask(name: string, args: JsonObject): Promise<AfterPackageTask> {
    this.packages ??= import('./package-cache/index.js').then(({ JobPackages }) => new JobPackages(this.setting));
    const container = this.hosts.find((each) => each.name === name);
    return container ? (await this.packages).before(container, args) : async () => {};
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
