import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, RolecallError } from '../errors.js';
import { formatDuration } from '../report/text.js';
import { Sequence } from './sequence.js';
import { machinesOf, Stage, type StageSetting } from './stage.js';

const DEFAULT_TIMEOUT_MS = 60 * 60_000;

export interface AttemptOptions {
  timeoutMs?: number | undefined;
  cache?: boolean | undefined;
  /** In place of the scenario's own steps. */
  play?: ((stage: Stage, sequence: Sequence) => Promise<void>) | undefined;
  /** Takes over the removal of the containers, so that the next job need not wait for it. */
  removing?: ((removal: Promise<void>) => void) | undefined;
}

function timedOut(timeoutMs: number, stage: Stage | undefined): EnvironmentError {
  const task = stage?.currentTask;
  return new EnvironmentError(
    `The job was stopped after ${formatDuration(timeoutMs)}${task ? `, in the task "${task.name}"` : ''}.`,
    {
      fix: 'If it needs longer, raise --timeout.',
    },
  );
}

/** Plays a job on fresh containers with one engine, and removes them on every way out. */
export async function attempt(given: StageSetting, options: AttemptOptions = {}): Promise<void> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, play = (_stage, sequence) => sequence.play() } = options;
  const clock = new AbortController();
  const setting = { ...given, signal: AbortSignal.any([given.signal, clock.signal]) };
  const { job, services, log, progress, signal } = setting;
  setMaxListeners(0, signal);
  for (const warning of setting.briefing.warnings) log.warn(warning);
  if (setting.engine === 'ansible')
    log.ansibleVersion = (await services.requireAnsible(job.identity.ansible, progress)).version;
  else if (setting.briefing.refusal) throw setting.briefing.refusal;

  const machines = await machinesOf(setting);
  log.image = machines[0]?.image;
  const cacheWanted = options.cache !== false && job.scenario.prepare;
  const cache = cacheWanted
    ? await (await import('./prepare-cache/index.js')).openPrepareCache(setting, machines)
    : undefined;

  let stage: Stage | undefined;
  const deadline = Date.now() + timeoutMs;
  const timer = setTimeout(() => clock.abort(timedOut(timeoutMs, stage)), timeoutMs);
  try {
    stage = await Stage.open({ ...setting, deadline }, cache?.machines ?? machines);
    await play(stage, new Sequence(stage, cache));
    log.requests = await stage.environment.requests();
  } catch (thrown) {
    // A timer or a signal that came while a lookup held the thread is heard only now.
    await sleep(1);
    const error = signal.aborted ? signal.reason : thrown;
    const task = stage?.currentTask;
    if (error instanceof RolecallError && error.kind !== 'interrupted' && task?.file)
      error.location ??= { file: task.file, line: task.line };
    throw error;
  } finally {
    clearTimeout(timer);
    const removal = stage?.close() ?? Promise.resolve();
    if (options.removing) options.removing(removal);
    else await removal;
  }
}
