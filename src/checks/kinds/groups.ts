import { flag, matcher } from '../fields.js';
import { type Kind, PROBES, type Values } from '../kind.js';

export const groups: Kind = {
  kind: 'group',
  description: 'Groups of users, by name.',
  presence: 'exists',
  fields: {
    exists: flag('Whether there is such a group.'),
    gid: matcher('Its group id.'),
    members: matcher('Users that are in it, as their primary group or another.'),
  },
  async observe({ subject, host }) {
    const values = await host.call<Values | null>(PROBES, 'group', { name: subject });
    return values ? { values } : { absent: 'no such group' };
  },
};
