import type { FileStat, Host } from '../../host/host.js';
import { parseDocument } from '../documents.js';
import { type Expected, type ExpectedMapping, flagOf, textOf, textsIn } from '../expected-value.js';
import { flag, freeText, matcher, paths } from '../fields.js';
import { type Kind, Unavailable, type Values } from '../kind.js';

const CONTENT_LIMIT_MB = 32;
const ALGORITHMS: Record<number, string> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 96: 'sha384', 128: 'sha512' };

export const ABSOLUTE_PATH = { pattern: /^\//, what: 'an absolute path' };

export const files: Kind = {
  kind: 'file',
  description: 'Files and folders, by absolute path. Links are followed, unless `type` is link.',
  presence: 'exists',
  subject: ABSOLUTE_PATH,
  fields: {
    exists: flag('Whether anything is at this path.'),
    type: {
      ...matcher('file, directory, link, fifo, socket, block or char.'),
      choices: ['file', 'directory', 'link', 'fifo', 'socket', 'block', 'char'],
    },
    mode: matcher('Its permissions, in octal: 644, 0644 and "0644" are one mode.', 'mode'),
    owner: matcher("Its owner's name, or a number for the uid."),
    group: matcher("Its group's name, or a number for the gid."),
    size: matcher('Its size in bytes.'),
    content: freeText('Its text.'),
    contains: freeText('Text that it contains, or a list of texts.', 'contains'),
    checksum: matcher('Its digest in hex, such as sha256:9f86... The length tells the algorithm.'),
    json: paths('Values in it as JSON, by path, such as server.ports[0].'),
    yaml: paths('Values in it as YAML, by path, such as server.ports[0].'),
  },
  async observe({ subject, expected, host }) {
    const own = await host.stat(subject);
    if (!own) return { absent: 'does not exist' };
    const follow = own.type === 'link' && textOf(expected.type) !== 'link' && flagOf(expected.exists) !== false;
    const stat = follow ? await host.stat(subject, { follow }) : own;
    if (!stat) return { problem: `a link to ${own.linkTarget}, which does not exist` };
    const values: Values = {
      type: stat.type,
      mode: stat.mode.toString(8).padStart(4, '0'),
      owner: nameOrId(expected.owner, stat.owner, stat.uid),
      group: nameOrId(expected.group, stat.group, stat.gid),
      size: stat.size,
    };
    if (['content', 'contains', 'checksum', 'json', 'yaml'].some((field) => field in expected)) {
      if (stat.type !== 'file') return { problem: `a ${stat.type}, which has no content` };
      Object.assign(values, await contentValues(host, subject, stat, expected));
    }
    return { values };
  },
};

function nameOrId(expected: Expected | undefined, name: string | null, id: number): Values[string] {
  const areIds = textsIn(expected).map((text) => /^\d+$/.test(text));
  if (name === null || !areIds.includes(false)) return id;
  return areIds.includes(true) ? [name, id] : name;
}

async function contentValues(host: Host, path: string, stat: FileStat, expected: ExpectedMapping): Promise<Values> {
  const values: Values = {};
  if (expected.checksum !== undefined) {
    const [, prefix = '', digest = ''] = /^(\w+:)?(.*)$/s.exec(textsIn(expected.checksum)[0] ?? '') ?? [];
    const actual = await host.checksum(
      path,
      prefix.slice(0, -1).toLowerCase() || ALGORITHMS[digest.length] || 'sha256',
    );
    values.checksum = prefix + (/[A-F]/.test(digest) ? actual.toUpperCase() : actual);
  }
  const asked = ['content', 'contains', 'json', 'yaml'].filter((field) => field in expected);
  if (asked.length === 0) return values;
  const text = stat.size > CONTENT_LIMIT_MB * 2 ** 20 ? undefined : (await host.read(path)).toString();
  for (const field of asked) {
    if (text === undefined) values[field] = new Unavailable(`over ${CONTENT_LIMIT_MB} MB: check it by checksum`);
    else values[field] = field === 'json' || field === 'yaml' ? parseDocument(text, field) : text;
  }
  return values;
}
