import { flag, matcher } from '../fields.js';
import { type Kind, PROBES, type Values } from '../kind.js';

export const users: Kind = {
  kind: 'user',
  description: 'User accounts, by name.',
  presence: 'exists',
  fields: {
    exists: flag('Whether there is such a user.'),
    uid: matcher('Its user id.'),
    gid: matcher("Its primary group's id."),
    group: matcher("Its primary group's name."),
    groups: matcher('Groups that it is in, the primary one included.'),
    home: matcher('Its home folder.'),
    shell: matcher('Its login shell.'),
    comment: matcher('Its description (GECOS).'),
  },
  async observe({ subject, host }) {
    const values = await host.call<Values | null>(PROBES, 'user', { name: subject });
    return values ? { values } : { absent: 'no such user' };
  },
};
