import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { peek } from '../../target/disk/text.js';
import type { Host } from '../../target/host.js';

export type ConnectionRequest = { host: string } & (
  | { operation: 'run'; argv: string[]; stdin: string }
  | { operation: 'put' | 'fetch'; local: string; path: string }
  | { operation: 'peek'; path: string }
);

/** Does for the connection plugin what `docker exec` and `docker cp` would. */
export async function serveConnection(request: ConnectionRequest, host: Host): Promise<unknown> {
  switch (request.operation) {
    case 'run': {
      const { rc, stdoutBytes, stderrBytes } = await host.run(request.argv, {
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
