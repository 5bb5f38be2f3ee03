import { randomInt } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { BecomeError, type Host } from '../../../host/host.js';
import type { Dict } from '../../../python/values.js';
import { type Job, jobFile, jobKey, jobStatus, writeJobFile } from '../modules/control/async-status.js';
import { dictOf } from '../modules/control/define.js';
import { ActionFailure } from '../modules/define.js';
import { controlActions } from '../modules/index.js';
import { enterHost } from './enter.js';
import { callModule, type Invocation } from './module-call.js';
import { becomeFailure } from './never-started.js';
import { failureResult, type Result } from './result.js';

/** Their action plugins do part of the work on the controller. */
const NEVER_ASYNC = /^(assemble|copy|fetch|raw|reboot|script|template|unarchive|wait_for_connection)$/;

export class TimedOut extends Error {}

/** Rejects with TimedOut when the time is up, and then aborts the signal that `work` was given. */
export async function withinSeconds<T>(
  seconds: number,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const clock = new AbortController();
  setMaxListeners(0, clock.signal);
  const stop = (): void => clock.abort(outer.reason);
  const timer = setTimeout(() => clock.abort(new TimedOut()), Math.min(seconds * 1000, 2 ** 31 - 1)).unref();
  outer.addEventListener('abort', stop, { once: true });
  try {
    return await work(clock.signal);
  } catch (error) {
    throw clock.signal.aborted ? clock.signal.reason : error;
  } finally {
    clearTimeout(timer);
    outer.removeEventListener('abort', stop);
  }
}

export function checkAsync({ task }: Invocation): void {
  const { name, builtin = '' } = task.task.action;
  if (NEVER_ASYNC.test(builtin) || controlActions.has(builtin))
    throw new ActionFailure(`This action (${name}) does not support async.`);
}

/** What keeps a module from starting fails the task itself, also when nobody waits for the job. */
async function hostForJob({ task, route, signal }: Invocation): Promise<Host | Dict> {
  try {
    const host = await enterHost(task, route, task.task.action.builtin ?? '', signal);
    if (!(host instanceof Map)) await host.stat('/');
    return host;
  } catch (error) {
    if (error instanceof BecomeError) return becomeFailure(error);
    throw error;
  }
}

/** Runs a module as a job of at most `seconds`. Waiting for it takes no longer than the job, whatever `poll` says. */
export async function runAsync(invocation: Invocation, given: Dict, seconds: number, waits: boolean): Promise<Result> {
  const { task } = invocation;
  const host = await hostForJob(invocation);
  if (host instanceof Map) return host.set('changed', true);
  const id = `j${randomInt(1e11, 1e12)}.${process.pid}`;
  const job: Job = { id, file: await jobFile(host, id) };
  const outer = waits ? invocation.signal : task.run.request.signal;
  if (!waits) await writeJobFile(host, job);
  const work = withinSeconds(seconds, outer, (signal) =>
    callModule({ ...invocation, signal }, task.task.action.name, given),
  );
  const ended = work.then(
    (result) => {
      job.end = { result };
    },
    (error: unknown) => {
      if (error instanceof ActionFailure) job.end = { result: failureResult(error) };
      else if (!(error instanceof TimedOut)) job.end = { error };
      else if (!waits) job.end = { result: failureResult(new ActionFailure('Timeout exceeded')) };
    },
  );
  if (!waits) {
    host.memory.set(jobKey(id), job);
    // The container may be gone by then.
    job.saved = ended.then(() => writeJobFile(host.view({ signal: outer }), job)).catch(() => undefined);
    task.run.jobs.push({ job, location: task.task.location });
    // Lets the request reach the target before the next task's does.
    await new Promise(setImmediate);
    return dictOf({
      failed: false,
      started: true,
      finished: false,
      ansible_job_id: id,
      results_file: job.file,
      changed: true,
    });
  }
  await ended;
  const status = dictOf(jobStatus(job));
  if (job.end) return status;
  return dictOf({
    failed: true,
    msg: `async task did not complete within the requested time - ${seconds}s`,
    async_result: status,
  });
}
