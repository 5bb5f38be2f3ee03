import { didYouMean, InputError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import type { Task } from '../load/model.js';
import { META_ACTIONS } from '../load/task.js';
import { dictOf } from '../modules/control/define.js';
import { displayName, reportTask } from '../task/record.js';
import { completeResult } from '../task/result.js';
import { TaskRun } from '../task/task-run.js';
import type { Position } from './apply-outcome.js';
import type { RunHost } from './host.js';
import { type Batch, RunAborted } from './run.js';

/** The others are decided by the first host alone. */
const FOR_EACH_HOST = new Set(['flush_handlers', 'end_host', 'end_role']);
const UNCONDITIONAL = new Set(['noop', 'refresh_inventory', 'reset_connection']);

function reportSkip(task: TaskRun, action: string, { blocks }: Position): void {
  const { name: host } = task.host;
  const { follows } = task.run.loader;
  const endings: Record<string, string> = {
    flush_handlers: `, not running handlers for ${host}`,
    clear_facts: `, not clearing facts and fact cache for ${host}`,
    clear_host_errors: `, not clearing host error state for ${host}`,
    end_batch: ', continuing current batch',
    end_play: ', continuing play',
    end_host: `, continuing execution for ${host}`,
    end_role: `${follows.has('uniform-results') ? ', ' : ''}continuing role ${task.task.context.role?.use.name} for ${host}`,
  };
  const reason = `${action} conditional evaluated to False${endings[action]}`;
  const result = dictOf({
    msg: action === 'end_host' ? `end_host conditional evaluated to false, continuing execution for ${host}` : action,
    skipped: true,
    skip_reason: reason,
  });
  reportTask(task, { result: completeResult(result, follows), items: [] }, { name: displayName(task), blocks });
}

function carryOut(batch: Batch, action: string, task: Task, hosts: RunHost[]): void {
  if (action === 'end_role') for (const host of hosts) host.progress.leaving = task.context.role?.use;
  if (action === 'end_host') for (const { progress } of hosts) progress.ended = progress.removed = true;
  if (hosts.length === 0) return;
  if (action === 'clear_facts') for (const host of batch.hosts) host.facts.clear();
  if (action === 'end_play') batch.stop ??= 'play';
  if (action === 'end_play' || action === 'end_batch') for (const host of batch.hosts) host.progress.ended = true;
  if (action === 'clear_host_errors') {
    // They sit out the rest of this play, and take part in the next.
    for (const host of batch.hosts) {
      if (host.progress.failing) Object.assign(host.progress, { failing: false, ended: true });
      host.failed = host.progress.lost = host.progress.cleaningUp = false;
    }
  }
}

/** Runs a `meta` task, and gives the hosts whose handlers it asks to flush. It counts in no recap. */
export function runMeta(batch: Batch, task: Task, hosts: RunHost[], position: Position): RunHost[] {
  const runs = hosts.map((host) => new TaskRun(batch, task, host));
  try {
    const action = pyStr(runs[0]?.templar.resolve(task.action.args.get('_raw_params') ?? '') ?? '');
    if (!META_ACTIONS.includes(action)) {
      throw new InputError(`"${action}" is not a meta action.`, {
        location: task.location,
        fix: didYouMean(action, META_ACTIONS),
      });
    }
    if (action === 'flush_handlers' && task.context.handler) {
      throw new InputError('"meta: flush_handlers" cannot be a handler.', { location: task.location });
    }
    if (UNCONDITIONAL.has(action)) return [];
    const agreed = runs.slice(0, FOR_EACH_HOST.has(action) ? undefined : 1).flatMap((run) => {
      if (run.falseCondition(task.context.when) === undefined) return [run.host];
      reportSkip(run, action, position);
      return [];
    });
    carryOut(batch, action, task, agreed);
    return action === 'flush_handlers' ? agreed : [];
  } catch (error) {
    throw error instanceof TemplateError ? new RunAborted(error.message, task.location) : error;
  }
}
