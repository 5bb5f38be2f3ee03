import type { Executor, RunRequest } from '../executor/executor.js';
import type { ContainerSpec } from '../host/docker/containers/environment.js';
import { ensureImage } from '../host/docker/images/index.js';
import type { ExecutorEvent, ExecutorName, RunOutcome } from '../model/events.js';
import type { Injection, Omission } from '../model/injection.js';
import type { Phase, RunResult } from '../model/results.js';
import type { Sidecar } from '../model/target.js';
import { withRealPaths } from '../project/real-paths.js';
import type { Project } from '../roles/project.js';
import type { ScenarioAnalysis } from './analyse-scenario.js';
import type { JobLog } from './job-log.js';
import { isMachine } from './machines.js';
import type { Job } from './plan.js';
import { remoteUserOf } from './playbooks.js';
import type { Progress, SharedResources } from './shared-resources.js';

/** All that one attempt at a job works with, but for its containers. */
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
  /** For the first converge, in place of the scenario's. */
  injections?: Injection[] | undefined;
  omission?: Omission | undefined;
  /** Keeps the packages that the hosts download, for later jobs. */
  cachesPackages?: boolean | undefined;
  /** Stands between each run and the executor. */
  play?: ((run: RunResult, request: RunRequest, executor: Executor) => Promise<RunOutcome>) | undefined;
  progress: Progress;
  /** Hears what must end the job, though no task has met it. */
  onBroken?(error: Error): void;
  onPhase?(phase: Phase): void;
  onExecutorEvent?(event: ExecutorEvent): void;
}

export function projectFor({ job, analysis }: JobContext, phase: Phase, project = analysis.project): Project {
  return { ...project, env: { ...project.env, ...job.scenario.byPhase?.[phase]?.env }, remoteUser: remoteUserOf(job) };
}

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

export async function executorFor({ job, resources, engine, analysis, progress }: JobContext): Promise<Executor> {
  const { follows, borrowsFrom } = analysis.version;
  return withRealPaths(
    await (engine === 'embedded'
      ? resources.embeddedExecutor(follows, borrowsFrom)
      : resources.ansibleExecutor(job.identity.ansible, progress)),
  );
}

/** Pulls the image of each. */
export async function sidecarsOf({ job, resources, signal, progress }: JobContext): Promise<Sidecar[]> {
  const docker = await resources.docker();
  return Promise.all(
    (job.scenario.sidecars ?? []).map(async (each) => ({
      ...each,
      image: await ensureImage(docker, each, { progress, signal }),
    })),
  );
}
