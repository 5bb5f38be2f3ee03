import type { HostError } from '../../../../host/host.js';
import { defineModule } from '../define.js';
import { orFail } from './os-errors.js';

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'File not found',
  EACCES: 'File is not readable',
  EISDIR: 'Source is a directory and must be a file',
};

export function readFailure(error: HostError, path: string): string {
  const known = READ_FAILURES[error.code];
  // Ansible leaves the braces of its last message unfilled.
  return known === undefined ? 'Unable to slurp file: {source}' : `${known}: ${path}`;
}

export const slurp = defineModule({
  args: { src: { type: 'path', required: true, aliases: ['path'] } },
  differences: ['A file of more than 256 MB is refused.'],
  async run({ args, host }) {
    const content = await orFail(host.read(args.src), (error) => readFailure(error, args.src));
    return { content: content.toString('base64'), source: args.src, encoding: 'base64' };
  },
});
