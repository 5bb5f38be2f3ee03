import { createInterface } from 'node:readline';
import { addAbortSignal, type Readable } from 'node:stream';
import type Dockerode from 'dockerode';
import { EnvironmentError } from '../../../model/errors.js';
import { type Docker, EngineRefusal } from '../engine/docker.js';
import { engineTimeoutSeconds } from '../engine/timeout.js';

export interface Work {
  progress: (message: string) => void;
  signal: AbortSignal;
}

/** One line of what the engine sends during a pull or a build. */
export interface EngineProgress {
  id?: string;
  status?: string;
  stream?: string;
  /** Newer engines give only `errorDetail`. */
  error?: string;
  errorDetail?: { message?: string; code?: number };
  progressDetail?: { current?: number; total?: number };
}

/**
 * Follows a pull or a build to its end. Returns the engine's reason if it failed. Such work may be silent for long, so
 * meanwhile the engine is asked whether it is still there.
 */
export async function followEngine(
  docker: Docker,
  signal: AbortSignal,
  begin: (client: Dockerode) => Promise<NodeJS.ReadableStream>,
  onEvent: (event: EngineProgress) => void,
): Promise<string | undefined> {
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal.reason);
  signal.throwIfAborted();
  signal.addEventListener('abort', abort);
  const pulse = setInterval(
    () => docker.call((client) => client.ping()).catch((error) => stop.abort(error)),
    engineTimeoutSeconds() * 500,
  );
  try {
    const answer = await docker.call(begin, { signal: stop.signal, timeoutSeconds: 0 });
    const input = addAbortSignal(stop.signal, answer as Readable);
    let failure: string | undefined;
    for await (const line of createInterface({ input })) {
      const event: EngineProgress = line.trim() ? JSON.parse(line) : {};
      failure ??= event.errorDetail?.message ?? event.error ?? (event.errorDetail && JSON.stringify(event.errorDetail));
      onEvent(event);
    }
    return failure;
  } catch (error) {
    stop.signal.throwIfAborted();
    if (error instanceof EngineRefusal) return error.reason;
    throw error instanceof EnvironmentError ? error : docker.unreachable(error);
  } finally {
    clearInterval(pulse);
    signal.removeEventListener('abort', abort);
  }
}
