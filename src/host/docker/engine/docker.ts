import { Agent, type ClientRequest, type IncomingMessage, request } from 'node:http';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import type Dockerode from 'dockerode';
import { EnvironmentError, messageOf } from '../../../model/errors.js';
import type { Dial, Endpoint } from './endpoint.js';
import { engineTimeoutSeconds } from './timeout.js';

/** The engine understood a request and turned it down. */
export class EngineRefusal extends EnvironmentError {
  constructor(
    readonly status: number,
    readonly reason: string,
  ) {
    super(`The container engine refused: ${reason}`);
  }
}

export function isNotFound(error: unknown): boolean {
  return error instanceof EngineRefusal && error.status === 404;
}

export interface RequestOptions {
  query?: Record<string, string | number | boolean | object>;
  body?: unknown;
  signal?: AbortSignal | undefined;
  /** Default: `engineTimeoutSeconds()`. */
  timeoutSeconds?: number;
}

function reasonIn(body: string): string {
  try {
    return String(JSON.parse(body).message ?? body).trim();
  } catch {
    return body.trim().slice(0, 300);
  }
}

/**
 * One container engine. The few calls that every run makes go straight over HTTP, because importing dockerode takes
 * longer than they do. `client()` has the rest.
 */
export class Docker {
  /** Set on connecting. */
  product: { name: 'Docker' | 'Podman'; version: string; apiVersion: string } = {
    name: 'Docker',
    version: '',
    apiVersion: '',
  };
  /** Room for what is costly to learn about this engine, and for work that concurrent jobs share. */
  readonly memory = new Map<string, unknown>();
  readonly #agent = new Agent({ keepAlive: true });

  constructor(
    readonly endpoint: Endpoint,
    dial: Dial,
  ) {
    Object.assign(this.#agent, { createConnection: dial });
  }

  async client(): Promise<Dockerode> {
    const { default: Client } = await import('dockerode');
    // Our agent makes the connections. dockerode would read DOCKER_HOST again, and throw on forms that we accept.
    const { DOCKER_HOST } = process.env;
    delete process.env.DOCKER_HOST;
    try {
      return new Client({ agent: this.#agent, protocol: 'http', host: 'docker', port: 80 } as Dockerode.DockerOptions);
    } finally {
      if (DOCKER_HOST !== undefined) process.env.DOCKER_HOST = DOCKER_HOST;
    }
  }

  request<T = void>(method: string, path: string, options: RequestOptions = {}): Promise<T> {
    return this.#exchange(method, path, options, {}, async (answer) => {
      const { headers } = answer as IncomingMessage;
      const body = await text(answer);
      return body && headers['content-type']?.includes('json') ? JSON.parse(body) : body;
    });
  }

  /** A request that turns into a two-way stream. */
  hijack(path: string, options: RequestOptions): Promise<Duplex> {
    const headers = { Connection: 'Upgrade', Upgrade: 'tcp' };
    return this.#exchange('POST', path, options, headers, async (answer) => {
      if ('headers' in answer) throw new Error('it does not hand the connection over to a command');
      return answer;
    });
  }

  async #exchange<T>(
    method: string,
    path: string,
    options: RequestOptions,
    headers: Record<string, string>,
    read: (answer: IncomingMessage | Duplex) => Promise<T>,
  ): Promise<T> {
    const { query = {}, body, signal, timeoutSeconds = engineTimeoutSeconds() } = options;
    signal?.throwIfAborted();
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries(query)) {
      search.set(name, typeof value === 'object' ? JSON.stringify(value) : String(value));
    }
    const outgoing: ClientRequest = request({
      agent: this.#agent,
      host: 'docker',
      method,
      path: search.size > 0 ? `${path}?${search}` : path,
      headers: body === undefined ? headers : { ...headers, 'Content-Type': 'application/json' },
    });
    const abort = (): void => void outgoing.destroy(new Error('aborted'));
    const impatience = setTimeout(
      () => outgoing.destroy(new Error(`silent for ${timeoutSeconds} seconds`)),
      timeoutSeconds * 1000,
    );
    signal?.addEventListener('abort', abort);
    try {
      const answer = await new Promise<IncomingMessage | Duplex>((resolve, reject) => {
        outgoing.on('error', reject).on('response', resolve);
        outgoing.on('upgrade', (_response, socket, head) => {
          if (head.length > 0) socket.unshift(head);
          resolve(socket);
        });
        outgoing.end(body === undefined ? undefined : JSON.stringify(body));
      });
      const status = 'statusCode' in answer ? Number(answer.statusCode) : 101;
      if (status >= 400) throw new EngineRefusal(status, reasonIn(await text(answer)));
      return await read(answer);
    } catch (error) {
      signal?.throwIfAborted();
      // The engine closed an idle connection just as we took it up again.
      const stale = outgoing.reusedSocket && /^(ECONNRESET|EPIPE)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (stale) return this.#exchange(method, path, options, headers, read);
      throw error instanceof EngineRefusal ? error : this.unreachable(error);
    } finally {
      clearTimeout(impatience);
      signal?.removeEventListener('abort', abort);
    }
  }

  unreachable(cause: unknown): EnvironmentError {
    const { url, source } = this.endpoint;
    const { code } = cause as NodeJS.ErrnoException;
    const detail = messageOf(cause).trim() || code;
    const fix =
      code === 'EACCES'
        ? 'Give your user access to that socket, usually by joining the docker group.'
        : `Start or restart that engine${source ? `, or correct ${source}` : ''}.`;
    const origin = source ? ` (from ${source})` : '';
    return new EnvironmentError(`The container engine at ${url}${origin} does not answer: ${detail}.`, { fix, cause });
  }
}
