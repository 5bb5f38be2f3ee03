import type { TaskRecord } from '../../model/events.js';
import type { Phase } from '../../model/results.js';
import { isNamed, mustFind } from '../../roles/outline/find.js';
import { runOf } from '../context.js';
import { taskEvidence } from '../evidence.js';
import { matcher, paths } from '../fields.js';
import { type Kind, Unavailable } from '../kind.js';
import { confirmName } from '../names.js';

/** A task that ran several times has the first of these that it ever had. */
const STATUSES = ['unreachable', 'failed', 'changed', 'ok', 'skipped'];
const choices = [...STATUSES, 'not_run'];

export const tasks: Kind = {
  kind: 'task',
  description: 'What tasks did, by name or by file:line.',
  readsRuns: true,
  shorthand: 'first',
  fields: {
    first: { ...matcher('Its status in the converge run: ok, changed, skipped, failed or not_run.'), choices },
    second: { ...matcher('Its status in the idempotence run.'), choices },
    notified: matcher('Handlers or topics that it notified in the converge run.'),
    result: paths('Values in what it registered in the converge run, by path.'),
  },
  validate({ subject, location }, outline) {
    mustFind(outline, ['task', 'handler'], subject, location, { orImplicit: true });
  },
  async observe(probe) {
    const { subject, expected, context, hostName } = probe;
    const isThisTask = isNamed(context.outline, subject);
    const recordsIn = (phase: Phase): TaskRecord[] | undefined =>
      runOf(context, phase)?.tasks.filter((task) => task.host === hostName && isThisTask(task));
    const [first, second] = [recordsIn('converge'), recordsIn('idempotence')];
    if (!context.runs.some((run) => run.tasks.some(isThisTask))) await confirmName(probe, ['task', 'handler']);
    const last = first?.findLast((task) => task.status !== 'skipped') ?? first?.at(-1);
    const result = last?.result ?? new Unavailable('missing: the task did not run');
    const notified = [...new Set(first?.flatMap((task) => task.notified ?? []))];
    const shown = ['first', 'result', 'notified'].some((field) => field in expected) ? last : second?.at(-1);
    return {
      values: { first: statusOf(first), second: statusOf(second), notified, result },
      evidence: shown ? [taskEvidence(shown)] : [],
    };
  },
};

function statusOf(records: TaskRecord[] | undefined): string | Unavailable {
  if (!records) return new Unavailable('unknown: there was no such run');
  return STATUSES.find((status) => records.some((task) => task.status === status)) ?? 'not_run';
}
