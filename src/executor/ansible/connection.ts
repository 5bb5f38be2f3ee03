import { createReadStream, createWriteStream } from 'node:fs';
import { connect } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { type CommandOptions, type Host, LoginError, RebootError } from '../../host/host.js';
import { httpVariables } from '../../host/http/variables.js';
import { peek } from '../../host/state/disk/text.js';
import { refuse } from '../../roles/settings/configuration.js';
import { REFUSED } from '../../roles/settings/restricted.js';
import { UnreachableError } from './relay.js';

export type ConnectionRequest = {
  host: string;
  /** The account to log in as, or null for the image's. Left out where the asker has logged in. */
  user?: string | null;
  /** Those of the task that may be refused. */
  variables?: Record<string, string>;
} & (
  | { operation: 'run'; argv: string[]; stdin: string; prompt?: CommandOptions['prompt'] | null }
  | { operation: 'converse'; argv: string[]; socket: string }
  | { operation: 'image_user' }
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

function checkVariables(variables: Record<string, string>): void {
  for (const [name, text] of Object.entries(variables)) {
    const row = REFUSED.find(({ names }) => names.includes(name));
    if (row && !row.allows({ text, folders: () => [] })) throw refuse({ name }, row.fix);
  }
}

/** Does for the connection plugin what `docker exec` and `docker cp` would. */
export async function serveConnection(request: ConnectionRequest, host: Host): Promise<unknown> {
  const { user, variables = {} } = request;
  checkVariables(variables);
  try {
    return await serve(request, user === undefined ? host : host.view({ login: user ?? host.imageUser }));
  } catch (error) {
    if (error instanceof RebootError) throw new UnreachableError(error.message);
    throw error instanceof LoginError ? new UnreachableError(`${error.message} ${error.fix}`) : error;
  }
}

async function serve(request: ConnectionRequest, host: Host): Promise<unknown> {
  switch (request.operation) {
    case 'image_user':
      return host.imageUser ?? null;
    case 'run': {
      const { rc, stdoutBytes, stderrBytes } = await host.run(withHttpVariables(request.argv, host), {
        stdin: Buffer.from(request.stdin, 'base64'),
        prompt: request.prompt ?? undefined,
      });
      return {
        rc: rc < 0 ? 128 - rc : rc,
        stdout: stdoutBytes.toString('base64'),
        stderr: stderrBytes.toString('base64'),
      };
    }
    case 'converse':
      return host.converse(request.argv, connect({ path: request.socket, allowHalfOpen: true }));
    case 'put':
      return host.write(request.path, createReadStream(request.local));
    case 'fetch':
      return pipeline(host.readStream(request.path), createWriteStream(request.local));
    case 'peek':
      return peek(host, request.path);
  }
}
