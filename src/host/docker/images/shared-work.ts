import type { Docker } from '../engine/docker.js';
import type { Work } from './engine-progress.js';

export interface Waiter {
  progress?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

interface Running {
  result: Promise<string>;
  waiters: Set<Waiter>;
  stop: AbortController;
}

/** Jobs that want the same thing at once share one attempt. All see its progress, and it stops when the last gives up. */
export function shareWork(
  docker: Docker,
  key: string,
  { progress, signal }: Waiter,
  work: (work: Work) => Promise<string>,
): Promise<string> {
  if (signal?.aborted) return Promise.reject(signal.reason);
  const start = (): Running => {
    const waiters = new Set<Waiter>();
    const stop = new AbortController();
    const tell = (message: string): void => {
      for (const waiter of waiters) waiter.progress?.(message);
    };
    return { result: Promise.resolve({ progress: tell, signal: stop.signal }).then(work), waiters, stop };
  };
  const running = (docker.memory.get(key) as Running | undefined) ?? start();
  docker.memory.set(key, running);
  const waiter = { progress };
  running.waiters.add(waiter);

  return new Promise<string>((resolve, reject) => {
    const leave = (): void => {
      signal?.removeEventListener('abort', abort);
      if (!running.waiters.delete(waiter) || running.waiters.size > 0) return;
      docker.memory.delete(key);
      if (signal?.aborted) running.stop.abort(signal.reason);
    };
    const abort = (): void => {
      leave();
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', abort);
    running.result.finally(leave).then(resolve, reject);
  });
}
