import { RolecallError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { isDynamicInclude } from '../load/include-arguments.js';
import type { Task } from '../load/model.js';
import { controlActionOf } from '../task/action.js';
import { executeTask, type TaskOutcome } from '../task/loop.js';
import { displayName, identityOf } from '../task/record.js';
import { statusOf } from '../task/result.js';
import { warnIfUnrunnable } from '../task/skipped.js';
import { asNumber, TaskRun } from '../task/task-run.js';
import { applyOutcome, markLost, type Position } from './apply-outcome.js';
import type { RunHost } from './host.js';
import { type Included, Includes } from './includes.js';
import { type Batch, RunAborted } from './run.js';

/** Waits for all that have started, so that none is left running behind an error. */
async function executeAll(
  runs: TaskRun[],
  width: number,
  start: (run: TaskRun) => void,
): Promise<Map<TaskRun, TaskOutcome>> {
  const outcomes = new Map<TaskRun, TaskOutcome>();
  const waiting = runs.values();
  const errors: unknown[] = [];
  const work = async (): Promise<void> => {
    for (const run of waiting) {
      if (errors.length > 0) return;
      start(run);
      outcomes.set(run, await executeTask(run));
    }
  };
  await Promise.all(runs.slice(0, width).map(() => work().catch((error: unknown) => void errors.push(error))));
  if (errors.length > 0) throw errors[0];
  return outcomes;
}

/** `any_errors_fatal` and `max_fail_percentage`: a failure on some hosts fails the others. */
function spreadFailure(batch: Batch, failed: readonly RunHost[], fatal: boolean): void {
  const { hosts, maxFailPercentage } = batch;
  const others = hosts.filter((host) => !failed.includes(host) && !host.progress.ended);
  if (fatal) for (const host of others) markLost(host);
  const lost = hosts.filter(({ progress }) => progress.lost).length;
  if (maxFailPercentage === undefined || lost / hosts.length <= maxFailPercentage / 100) return;
  batch.stop = 'playbook';
  if (!fatal) for (const host of others) markLost(host);
}

async function runOnHosts(batch: Batch, task: Task, hosts: RunHost[], position: Position): Promise<Included[]> {
  const all = hosts.map((host) => new TaskRun(batch, task, host));
  const [first] = all;
  if (!first) return [];
  const runOnce = first.flag('run_once');
  const once = runOnce || controlActionOf(first)?.oncePerBatch === true;
  const fatal = once || first.flag('any_errors_fatal');
  const runs = once ? [first] : all;
  const name = displayName(first);
  const throttle = Math.max(0, first.setting('throttle', asNumber('int')) ?? 0) || runs.length;
  const width = Math.min(throttle, Math.max(1, batch.run.loader.configuration.forks));
  const { taskLog } = batch.run.request;
  if (taskLog?.isOpen) {
    await taskLog.beforeTask(identityOf(task, name, first.host));
    // Saving a checkpoint is no part of the task.
    for (const run of runs) run.startedAt = Date.now();
  }
  const outcomes = await executeAll(runs, width, ({ host }) =>
    batch.run.request.emit({ type: 'task-start', task: identityOf(task, name, host) }),
  );
  const includes = isDynamicInclude(task) ? new Includes(batch.run, task) : undefined;
  for (const run of runs) {
    const outcome = outcomes.get(run);
    if (!outcome) continue;
    if (statusOf(outcome.result) === 'skipped') await warnIfUnrunnable(run);
    includes?.add(run.host, outcome);
    applyOutcome(run, outcome, {
      name,
      position,
      sharedWith: runOnce ? batch.hosts : [run.host],
    });
  }
  const failed = runs.map(({ host }) => host).filter((host) => host.progress.failing);
  if (failed.length > 0) {
    // Ansible fails the other hosts of a `run_once` task twice over, which takes them past one more section of its block.
    if (runOnce) for (const host of hosts.slice(1)) host.progress.failedTwiceIn = position;
    spreadFailure(batch, failed, fatal);
  }
  return includes?.load() ?? [];
}

/** Runs one task on its hosts side by side, then settles their results in order. Gives what it includes. */
export async function runTask(batch: Batch, task: Task, hosts: RunHost[], position: Position): Promise<Included[]> {
  try {
    return await runOnHosts(batch, task, hosts, position);
  } catch (error) {
    if (error instanceof RolecallError && error.kind !== 'interrupted') error.location ??= task.location;
    throw error instanceof TemplateError ? new RunAborted(error.message, task.location) : error;
  }
}
