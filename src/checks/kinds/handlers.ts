import { mustFind, recordsNamed } from '../../outline/find.js';
import { runOf } from '../context.js';
import { flag, matcher } from '../fields.js';
import type { Kind } from '../kind.js';

export const handlers: Kind = {
  kind: 'handler',
  description: 'Handlers that ran in the converge run, by name or by file:line.',
  readsRuns: true,
  presence: 'ran',
  fields: { ran: flag('Whether it ran.'), count: matcher('How many times it ran.') },
  validate({ subject, location }, outline) {
    mustFind(outline, ['handler'], subject, location);
  },
  async observe({ subject, context, hostName }) {
    const run = runOf(context, 'converge');
    if (!run) return { problem: 'there was no converge run' };
    const records = recordsNamed(context.outline, subject, run.tasks).filter(
      (task) => task.handler && task.host === hostName,
    );
    const count = records.filter((task) => task.status !== 'skipped').length;
    if (count > 0) return { values: { count } };
    if (records.length > 0) return { absent: 'notified, but skipped' };
    const notified = recordsNamed(context.outline, subject, run.notifiedHandlers).some(({ host }) => host === hostName);
    if (!notified) mustFind(context.outline, ['handler'], subject, undefined, { certain: true });
    return { absent: notified ? 'notified, but never run' : 'never notified' };
  },
};
