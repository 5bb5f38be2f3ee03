import type { BlockFrame, TaskIdentity, TaskRecord } from '../../../model/events.js';
import { toJsonObject } from '../../../python/convert.js';
import { pyStr } from '../../../python/repr.js';
import { asList } from '../../../roles/tasks/keywords.js';
import { qualifiedName } from '../../../roles/tasks/module-names.js';
import type { Task } from '../load/model.js';
import { ErrorMarkers } from '../modules/control/error-markers.js';
import type { RunHost } from '../play/host.js';
import type { TaskOutcome } from './loop.js';
import { failedTemplateLine, isSet, statusOf } from './result.js';
import type { TaskRun } from './task-run.js';

const CENSORED = "the output has been hidden due to the fact that 'no_log: true' was specified for this result";

/** Empty for a task with no name. */
export function displayName(run: TaskRun): string {
  const { name } = run.task;
  const shown = typeof name === 'object' && name !== null ? new ErrorMarkers(run.templar).resolve(name) : name;
  return pyStr(shown ?? '');
}

export function identityOf({ action, location, context }: Task, name: string, host: RunHost): TaskIdentity {
  return {
    name: name || action.name,
    module: qualifiedName(action.name),
    host: host.name,
    file: location?.file ?? '',
    line: location?.line ?? 0,
    ...(location?.column && { column: location.column }),
    ...(context.role && { role: context.role.use.name }),
    ...(context.handler && { handler: true }),
  };
}

export interface Verdict extends Pick<TaskRecord, 'ignored' | 'rescued' | 'notified'> {
  name: string;
  blocks: BlockFrame[];
}

export function reportTask(run: TaskRun, { result, items }: TaskOutcome, { name, blocks, ...verdict }: Verdict): void {
  const hidden = items.some((item) => item.noLog);
  const record: TaskRecord = {
    ...identityOf(run.task, name, run.host),
    status: statusOf(result),
    result: hidden ? { censored: CENSORED, changed: isSet(result, 'changed') } : toJsonObject(result),
    via: run.borrowed === undefined ? 'native' : 'borrowed',
    ...verdict,
    startedAt: run.startedAt,
    durationMs: Date.now() - run.startedAt,
  };
  if (run.borrowed !== undefined && run.task.action.builtin === undefined) record.module = run.borrowed;
  if (run.injected) record.injected = true;
  if (blocks.length > 0) record.blocks = blocks;
  if (!hidden) {
    const eventful = items.flatMap(({ label, result: own }) => {
      const status = statusOf(own);
      return label !== undefined && (status === 'changed' || status === 'failed') ? [{ label, status }] : [];
    });
    if (eventful.length > 0) record.items = eventful;
    if (run.diffs.length > 0) record.diffs = run.diffs;
    const template = items.map((item) => failedTemplateLine(item.result)).find(Boolean);
    if (template) record.template = template;
    if (run.unit !== undefined) record.unit = run.unit;
  }
  run.run.request.emit({ type: 'task-end', task: record });
  if (hidden) return;
  for (const warning of asList(result.get('warnings'))) if (typeof warning === 'string') run.warn(warning);
}
