import { readFile, rm } from 'node:fs/promises';
import { cachePath, writeFileAtomically } from '../../local/cache.js';
import { digestOf, seal, unseal } from '../../local/seal.js';
import type { HttpRequestRecord } from '../../model/events.js';
import type { RunResult } from '../../model/results.js';

/** What has been done on a job's kept hosts, once they are prepared. */
export interface History {
  converges: number;
  /** The last converge went as the scenario expects. */
  isConverged: boolean;
  /** From the last converge on. */
  runs: RunResult[];
  requests: HttpRequestRecord[];
  /** By host, the services that the role has started. */
  services: Record<string, string[]>;
}

export const NO_HISTORY: History = { converges: 0, isConverged: false, runs: [], requests: [], services: {} };

/** Results may hold secrets. Their key is the id of the hosts' run, which only the container engine knows. */
const fileOf = (run: string): string => cachePath('kept', digestOf('name', run).slice(0, 24));

export async function readHistory(run: string): Promise<History | undefined> {
  const text = unseal(await readFile(fileOf(run), 'utf8').catch(() => ''), run);
  return text === undefined ? undefined : JSON.parse(text);
}

export function writeHistory(run: string, history: History): Promise<void> {
  return writeFileAtomically(fileOf(run), seal(JSON.stringify(history), run), 0o600);
}

export function forgetHistory(run: string): Promise<void> {
  return rm(fileOf(run), { force: true });
}

export function forgetAllHistories(): Promise<void> {
  return rm(cachePath('kept'), { recursive: true, force: true });
}
