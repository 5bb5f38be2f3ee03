import type { ClientRequest } from 'node:http';
import { addAbortSignal, type Duplex } from 'node:stream';
import type Dockerode from 'dockerode';
import { EnvironmentError, messageOf } from '../../../model/errors.js';
import { type ClientFactory, isHttpError, reasonOf } from './client.js';
import type { Endpoint } from './endpoint.js';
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

export interface CallOptions {
  signal?: AbortSignal | undefined;
  /** Default: `engineTimeoutSeconds()`. 0 is no limit. */
  timeoutSeconds?: number;
}

/** One container engine. */
export class Docker {
  /** Set on connecting. */
  product: { name: 'Docker' | 'Podman'; version: string; apiVersion: string } = {
    name: 'Docker',
    version: '',
    apiVersion: '',
  };
  /** Room for what is costly to learn about this engine, and for work that concurrent jobs share. */
  readonly memory = new Map<string, unknown>();

  constructor(
    readonly endpoint: Endpoint,
    private readonly newClient: ClientFactory,
  ) {}

  /** Makes one call of dockerode's, with a time limit and our errors. `ask` may run again. */
  async call<T>(ask: (client: Dockerode) => Promise<T>, options: CallOptions = {}): Promise<T> {
    const { signal, timeoutSeconds = engineTimeoutSeconds() } = options;
    signal?.throwIfAborted();
    const stop = new AbortController();
    const abort = (): void => stop.abort(new Error(`silent for ${timeoutSeconds} seconds`));
    const impatience = timeoutSeconds > 0 ? setTimeout(abort, timeoutSeconds * 1000) : undefined;
    signal?.addEventListener('abort', abort);
    let sent: ClientRequest | undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        stop.signal.addEventListener('abort', () => reject(stop.signal.reason));
        // Some of dockerode's calls take no signal, and none notices an answer that breaks off.
        const client = this.newClient((request) => {
          sent = addAbortSignal(stop.signal, request).on('response', (response) => response.on('error', reject));
        });
        ask(client).then(resolve, reject);
      });
    } catch (error) {
      signal?.throwIfAborted();
      if (isHttpError(error)) {
        // dockerode rejects every status that it does not expect, such as 304 for a container that runs already.
        if (error.statusCode < 400) return error.json as T;
        throw new EngineRefusal(error.statusCode, reasonOf(error));
      }
      // The engine closed an idle connection just as we took it up again.
      const stale = sent?.reusedSocket && /^(ECONNRESET|EPIPE)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (stale) return this.call(ask, options);
      throw this.unreachable(error);
    } finally {
      clearTimeout(impatience);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Starts an exec, whose connection turns into a two-way stream. */
  startExec(id: string, Tty: boolean, options?: CallOptions): Promise<Duplex> {
    return this.call(async (client) => {
      const stream = await client.getExec(id).start({ hijack: true, Detach: false, Tty });
      if ('headers' in stream) throw new Error('it does not hand the connection over to a command');
      return stream;
    }, options);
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
