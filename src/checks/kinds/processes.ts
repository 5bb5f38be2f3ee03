import { flag, freeText, matcher } from '../fields.js';
import { type Kind, PROBES } from '../kind.js';

export const processes: Kind = {
  kind: 'process',
  description: "Running processes, by their program's name.",
  presence: 'running',
  fields: {
    running: flag('Whether any is running.'),
    user: matcher('The user that one of them runs as.'),
    args: freeText('Text in the command line of that same one.', 'contains'),
    count: matcher('How many have this name.'),
  },
  async observe({ subject, host }) {
    const found = await host.call<{ user: string; args: string }[]>(PROBES, 'processes', { name: subject });
    if (found.length === 0) return { absent: 'not running' };
    return { candidates: found.map((process) => ({ ...process, count: found.length })) };
  },
};
