import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { LARGEST_DIFFED_FILE, textOf } from '../../target/disk/text.js';
import { type Host, HostError } from '../../target/host.js';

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

/** A file's text for a diff: empty when there is no file, null when it is not a small text file. */
export async function peek(host: Host, path: string): Promise<string | null> {
  try {
    const expanded = /[~$]/.test(path) ? await host.expandPath(path) : path;
    const found = await host.stat(expanded, { follow: true });
    if (found === undefined) return '';
    if (found.type !== 'file' || found.size > LARGEST_DIFFED_FILE || /^\/(proc|sys)\//.test(expanded)) return null;
    return textOf(await host.read(expanded)) ?? null;
  } catch (error) {
    if (error instanceof HostError) return null;
    throw error;
  }
}
