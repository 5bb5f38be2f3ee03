import { posix } from 'node:path';
import { flagOf, textsIn } from '../expected-value.js';
import { flag, matcher } from '../fields.js';
import type { Kind } from '../kind.js';
import { ABSOLUTE_PATH } from './files.js';

export const symlinks: Kind = {
  kind: 'symlink',
  description: 'Symbolic links, by absolute path, and where each points.',
  presence: 'exists',
  shorthand: 'target',
  subject: ABSOLUTE_PATH,
  fields: {
    exists: flag('Whether anything is at this path.'),
    target: matcher("The link's text, or the absolute path that it leads to."),
    dangling: flag('Whether its target is missing. Default: false.'),
  },
  async observe({ subject, expected, host }) {
    const stat = await host.stat(subject);
    if (!stat) return { absent: 'does not exist' };
    const text = stat.linkTarget;
    if (text === undefined) return { problem: `a ${stat.type}, not a link` };
    const dangling = (await host.stat(subject, { follow: true })) === undefined;
    if (dangling && flagOf(expected.dangling) === undefined)
      return { problem: `a link to ${text}, which does not exist` };
    const mentioned = textsIn(expected.target);
    if (mentioned.length === 0 || mentioned.includes(text)) return { values: { target: text, dangling } };
    const folder = await host.system<string>('os.path.realpath', [posix.dirname(subject)]);
    const places = [posix.resolve(folder, text), await host.system<string>('os.path.realpath', [subject])];
    const reached = mentioned.find((path) => path.startsWith('/') && places.includes(posix.resolve(path)));
    return { values: { target: reached ?? text, dangling } };
  },
};
