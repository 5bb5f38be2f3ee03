import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { deprecatedSettings } from '../executor/deprecations/settings.js';
import type { Executor } from '../executor/executor.js';
import type { ContainerSpec } from '../host/docker/containers/environment.js';
import { EnvironmentError, RolecallError } from '../model/errors.js';
import { formatDuration } from '../report/text.js';
import type { JobCheckpoints } from './checkpoints/index.js';
import { CheckpointDropped, type CheckpointPolicy } from './checkpoints/policy.js';
import { containerSpecsOf, executorFor, type JobContext } from './job-context.js';
import { JobHosts, type OpenOptions } from './job-hosts.js';
import { logNotApplied } from './machines.js';
import { Sequence } from './sequence.js';

const DEFAULT_TIMEOUT_MS = 60 * 60_000;

export interface FreshHostsOptions {
  timeoutMs?: number | undefined;
  /** Without it, the job neither takes nor uses any. */
  checkpoints?: CheckpointPolicy | undefined;
  /** Gives the labels that make the containers a job's kept hosts, and those that are running already. */
  findKept?: ((setting: JobContext, containers: ContainerSpec[]) => Promise<OpenOptions>) | undefined;
  /** In place of the scenario's own steps. */
  play?: ((jobHosts: JobHosts, sequence: Sequence) => Promise<void>) | undefined;
  /** Takes over the removal of the containers, so that the next job need not wait for it. */
  removing?: ((removal: Promise<void>) => void) | undefined;
}

/** Its hosts had started. */
export class JobTimedOut extends EnvironmentError {}

function timedOut(timeoutMs: number, jobHosts: JobHosts | undefined): EnvironmentError {
  const task = jobHosts?.currentTask;
  return new (jobHosts ? JobTimedOut : EnvironmentError)(
    `The job was stopped after ${formatDuration(timeoutMs)}${task ? `, in the task "${task.name}"` : ''}.`,
    {
      fix: 'If it needs longer, raise --timeout.',
    },
  );
}

/** Plays a job on fresh containers with one engine, and removes them on every way out. */
export async function runOnFreshHosts(given: JobContext, options: FreshHostsOptions = {}): Promise<void> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, play = (_jobHosts, sequence) => sequence.play() } = options;
  const clock = new AbortController();
  const setting = { ...given, signal: AbortSignal.any([given.signal, clock.signal]) };
  const { job, resources, log, progress, signal } = setting;
  setMaxListeners(0, signal);
  for (const warning of setting.analysis.warnings) log.warn(warning);
  if (setting.engine === 'ansible')
    log.ansibleVersion = (await resources.requireAnsible(job.identity.ansible, progress)).version;
  else if (setting.analysis.refusal) throw setting.analysis.refusal;
  const version = log.ansibleVersion ?? setting.analysis.version.follows.version;
  for (const deprecation of deprecatedSettings(setting.analysis.project, version)) log.deprecate(deprecation);

  const containers = await containerSpecsOf(setting);
  log.image = containers[0]?.image;
  const kept = await options.findKept?.(setting, containers);

  let jobHosts: JobHosts | undefined;
  let executor: Executor | undefined;
  let isUseless = false;
  const deadline = Date.now() + timeoutMs;
  const timer = setTimeout(() => clock.abort(timedOut(timeoutMs, jobHosts)), timeoutMs);
  try {
    let checkpoints: JobCheckpoints | undefined;
    if (options.checkpoints && !kept?.running && (job.scenario.prepare || options.checkpoints.resumes)) {
      const { JobCheckpoints } = await import('./checkpoints/index.js');
      executor = await executorFor(setting);
      checkpoints = await JobCheckpoints.open({ ...setting, deadline }, containers, executor, options.checkpoints);
    }
    jobHosts = await JobHosts.open(
      { ...setting, deadline, play: checkpoints?.run.bind(checkpoints), onBroken: (error) => clock.abort(error) },
      checkpoints?.containers ?? containers,
      { ...kept, executor },
    ).catch(async (error: unknown) => {
      throw (await checkpoints?.explain(error)) ?? error;
    });
    // A mutant that the clock stops counts as caught, which waiting for a port or a subnet must not cause.
    if (setting.omission) timer.refresh();
    await checkpoints?.begin(jobHosts);
    await play(jobHosts, new Sequence(jobHosts));
    await jobHosts.environment.checkSidecars();
    await logNotApplied(job, jobHosts.checkContext(), log);
    checkpoints?.end();
    log.requests = [...jobHosts.inherited.requests, ...(await jobHosts.environment.requests())];
  } catch (thrown) {
    // A timer or a signal that came while a lookup held the thread is heard only now.
    await sleep(1);
    const error = signal.aborted ? signal.reason : thrown;
    const task = jobHosts?.currentTask;
    if (error instanceof RolecallError && error.kind !== 'interrupted' && task?.file)
      error.location ??= { file: task.file, line: task.line };
    isUseless = error instanceof CheckpointDropped;
    throw error;
  } finally {
    clearTimeout(timer);
    const removal = jobHosts?.close(isUseless) ?? executor?.close() ?? Promise.resolve();
    if (options.removing && !isUseless) options.removing(removal);
    else await removal;
  }
}
