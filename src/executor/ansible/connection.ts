import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Host } from '../../host/host.js';
import { httpVariables } from '../../host/http/variables.js';
import { peek } from '../../host/state/disk/text.js';

export type ConnectionRequest = { host: string } & (
  | { operation: 'run'; argv: string[]; stdin: string }
  | { operation: 'put' | 'fetch'; local: string; path: string }
  | { operation: 'peek'; path: string }
);

/** What Ansible has the other user's shell run first. */
const BECOME_GREETING = /echo BECOME-SUCCESS-\w+ ;/;

/** Needs no quotes, however many shells it passes through. */
const PLAIN_WORD = /^[\w.:/@-]*$/;

/** sudo and su drop the variables that lead to the `http:` answers, so they are set again behind them. */
function withHttpVariables(argv: string[], host: Host): string[] {
  const plain = (value: string): string =>
    value
      .split(',')
      .filter((part) => PLAIN_WORD.test(part))
      .join(',');
  const assignments = Object.entries(httpVariables(host)).map(([name, value]) => `${name}=${plain(value)}`);
  if (assignments.length === 0) return argv;
  return argv.map((word) =>
    word.replace(BECOME_GREETING, (greeting) => `${greeting} export ${assignments.join(' ')} ;`),
  );
}

/** Does for the connection plugin what `docker exec` and `docker cp` would. */
export async function serveConnection(request: ConnectionRequest, host: Host): Promise<unknown> {
  switch (request.operation) {
    case 'run': {
      const { rc, stdoutBytes, stderrBytes } = await host.run(withHttpVariables(request.argv, host), {
        stdin: Buffer.from(request.stdin, 'base64'),
      });
      return {
        rc: rc < 0 ? 128 - rc : rc,
        stdout: stdoutBytes.toString('base64'),
        stderr: stderrBytes.toString('base64'),
      };
    }
    case 'put':
      return host.write(request.path, createReadStream(request.local));
    case 'fetch':
      return pipeline(host.readStream(request.path), createWriteStream(request.local));
    case 'peek':
      return peek(host, request.path);
  }
}
