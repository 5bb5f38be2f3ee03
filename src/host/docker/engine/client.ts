import { Agent, type ClientRequest } from 'node:http';
import { inspect } from 'node:util';
import type Dockerode from 'dockerode';
import type { Dial } from './endpoint.js';

/** Makes a client that shows each request to `watch` before it is sent. */
export type ClientFactory = (watch: (request: ClientRequest) => void) => Dockerode;

type Pool = Agent & { addRequest(request: ClientRequest, options: object): void };

/** The clients share connections that `dial` opens, since dockerode knows neither contexts nor the user's own ssh. */
export async function clientFactory(dial: Dial): Promise<ClientFactory> {
  const { default: Client } = await import('dockerode');
  const pool = Object.assign(new Agent({ keepAlive: true }) as Pool, { createConnection: dial });
  // dockerode would read DOCKER_HOST again, and throw on forms that we accept.
  const { DOCKER_HOST } = process.env;
  delete process.env.DOCKER_HOST;
  const { modem } = new Client({ socketPath: 'unused', headers: { Host: 'docker' } });
  if (DOCKER_HOST !== undefined) process.env.DOCKER_HOST = DOCKER_HOST;

  return (watch) => {
    const agent = Object.assign(Object.create(pool), {
      addRequest(request: ClientRequest, options: object) {
        // dockerode would follow a redirect to any address, and not through `dial`.
        watch(request.prependListener('response', ({ headers }) => delete headers.location));
        pool.addRequest(request, options);
      },
      // For its debug log, on or off, it prints each request's options, and so every open socket.
      [inspect.custom]: () => 'agent',
    });
    return new Client({ modem: Object.assign(Object.create(modem), { agent }) } as Dockerode.DockerOptions);
  };
}

/** Options for a call that has both. dockerode would otherwise send every field in the address and in the body. */
export function queryAndBody(query: object, body: object): object {
  return { _query: query, _body: body };
}

interface HttpError extends Error {
  statusCode: number;
  /** The body: bytes if it is not JSON, and null for a call that streams. */
  json: Buffer | { message?: string } | null;
}

export function isHttpError(error: unknown): error is HttpError {
  return error instanceof Error && 'statusCode' in error;
}

/** The engine's own words. */
export function reasonOf({ message, json }: HttpError): string {
  if (json === null) return message.replace(/^\(HTTP code \d+\) [^-]*- /, '').trim();
  if (Buffer.isBuffer(json)) return String(json).trim().slice(0, 300);
  return String(json.message ?? JSON.stringify(json)).trim();
}
