import { setTimeout as sleep } from 'node:timers/promises';
import { EngineRefusal } from '../engine/docker.js';

/** One holder may be just leaving the engine's list. */
const TRIES_UNHELD = 3;

/** A fixed subnet or port is there only once, so a job waits while another of Rolecall's has it. */
export async function takingTurns<T>(
  work: () => Promise<T>,
  isTaken: RegExp,
  isHeldByAJob: () => Promise<boolean>,
  signal: AbortSignal | undefined,
): Promise<T> {
  for (let unheld = 0; ; await sleep(300, undefined, { signal })) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof EngineRefusal && isTaken.test(error.reason))) throw error;
      unheld = (await isHeldByAJob()) ? 0 : unheld + 1;
      if (unheld === TRIES_UNHELD) throw error;
    }
  }
}
