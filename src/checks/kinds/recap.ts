import { RECAP_COUNTS } from '../../model/report-format.js';
import { runOf } from '../context.js';
import { matcher } from '../fields.js';
import type { Kind } from '../kind.js';

export const recap: Kind = {
  kind: 'recap',
  description: "The counts of Ansible's recap for the converge run, on each host.",
  readsRuns: true,
  fields: Object.fromEntries(RECAP_COUNTS.map((count) => [count, matcher(`The recap's ${count} count.`)])),
  async observe({ context, hostName }) {
    const counts = runOf(context, 'converge')?.recap[hostName];
    return counts ? { values: counts } : { problem: 'no task ran on this host' };
  },
};
