import { setTimeout as sleep } from 'node:timers/promises';
import { type Host, RebootError } from './host.js';

const BOOT_ID = '/proc/sys/kernel/random/boot_id';

/** Undefined when the machine went down meanwhile. */
export async function unlessRebooting<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof RebootError) return undefined;
    throw error;
  }
}

export async function bootIdOf(host: Host): Promise<string> {
  return String(await host.view({ login: undefined, become: undefined }).read(BOOT_ID));
}

/** Gives whether the machine has come up from another boot than this one in time. */
export async function waitForNextBoot(host: Host, bootId: string, timeoutMs: number): Promise<boolean> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(50)) {
    if (((await unlessRebooting(bootIdOf(host))) ?? bootId) !== bootId) return true;
  }
  return false;
}
