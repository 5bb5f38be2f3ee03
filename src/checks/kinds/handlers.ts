import { isNamed, mustFind } from '../../roles/outline/find.js';
import { runOf } from '../context.js';
import { flag, matcher } from '../fields.js';
import type { Kind } from '../kind.js';
import { confirmName } from '../names.js';

export const handlers: Kind = {
  kind: 'handler',
  description: 'Handlers that ran in the converge run, by name or by file:line.',
  readsRuns: true,
  presence: 'ran',
  fields: { ran: flag('Whether it ran.'), count: matcher('How many times it ran.') },
  validate({ subject, location }, outline) {
    mustFind(outline, ['handler'], subject, location);
  },
  async observe(probe) {
    const { subject, context, hostName } = probe;
    const run = runOf(context, 'converge');
    if (!run) return { problem: 'there was no converge run' };
    const isThisHandler = isNamed(context.outline, subject);
    const records = run.tasks.filter((task) => task.handler && task.host === hostName && isThisHandler(task));
    const count = records.filter((task) => task.status !== 'skipped').length;
    if (count > 0) return { values: { count } };
    if (records.length > 0) return { absent: 'notified, but skipped' };
    const notified = run.notifiedHandlers.filter(isThisHandler);
    if (notified.length === 0) await confirmName(probe, ['handler']);
    return { absent: notified.some(({ host }) => host === hostName) ? 'notified, but never run' : 'never notified' };
  },
};
