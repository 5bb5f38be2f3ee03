import { matcher } from '../fields.js';
import type { Kind } from '../kind.js';

export const sysctl: Kind = {
  kind: 'sysctl',
  description: 'Kernel parameters, by name, as the running kernel has them.',
  shorthand: 'value',
  subject: { pattern: /^[\w-]+([./][\w@:-]+)+$/, what: 'a name such as net.ipv4.ip_forward' },
  fields: { value: matcher('Its value, with one space between the parts of a list.') },
  async observe({ subject, host }) {
    // As in sysctl(8): after a dot as the first separator, a slash stands for a dot in an interface's name.
    const dotted = /^[^/]*\./.test(subject);
    const path = `/proc/sys/${dotted ? subject.replace(/[./]/g, (mark) => (mark === '.' ? '/' : '.')) : subject}`;
    if ((await host.stat(path))?.type !== 'file') return { problem: 'no such parameter' };
    return { values: { value: (await host.read(path)).toString().trim().replace(/\s+/g, ' ') } };
  },
};
