import { flag, matcher } from '../fields.js';
import { type Kind, PROBES, type Values } from '../kind.js';
import { ABSOLUTE_PATH } from './files.js';

export const mounts: Kind = {
  kind: 'mount',
  description: 'Mounted file systems, by mount point.',
  presence: 'mounted',
  subject: ABSOLUTE_PATH,
  fields: {
    mounted: flag('Whether anything is mounted there.'),
    type: matcher("The file system's type."),
    source: matcher('The device or other source.'),
    options: matcher('Mount options that it has.'),
  },
  async observe({ subject, host }) {
    const values = await host.call<Values | null>(PROBES, 'mount', { path: subject });
    return values ? { values } : { absent: 'not mounted' };
  },
};
