import { randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

export const LABELS = {
  /** On every container, network and volume. One value for each environment. */
  run: 'rolecall.run',
  /** The process that made it: see `ownerLabel`. */
  owner: 'rolecall.owner',
  kept: 'rolecall.kept',
  host: 'rolecall.machine',
  isMachine: 'rolecall.is-machine',
} as const;

export function newRunId(): string {
  return randomBytes(5).toString('hex');
}

function fromProc(read: () => string): string {
  try {
    return read().trim();
  } catch {
    return '';
  }
}

/** Tells a process from a later one with the same id. Empty where there is no /proc. */
function startTime(pid: number): string {
  const fields = fromProc(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
    .replace(/^.*\) /s, '')
    .split(' ');
  return fields[0] === 'Z' ? 'ended' : (fields[19] ?? '');
}

/** Process ids mean something only on one machine and in one namespace. Others may share the engine. */
function processSpace(): string {
  const boot = fromProc(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  return [hostname(), boot, fromProc(() => readlinkSync('/proc/self/ns/pid'))].join('/');
}

export function ownerLabel(): string {
  return `${process.pid} ${startTime(process.pid)} ${processSpace()}`;
}

export function ownerState(label: string): 'alive' | 'gone' | 'elsewhere' {
  const [pid, started, ...space] = label.split(' ');
  if (space.join(' ') !== processSpace() || !(Number(pid) > 0)) return 'elsewhere';
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return 'gone';
  }
  return [started, ''].includes(startTime(Number(pid))) ? 'alive' : 'gone';
}

/** Whether what has these labels will be removed by a run that is still going. */
export function isOfLiveJob(labels: Record<string, string>): boolean {
  return labels[LABELS.kept] !== 'true' && ownerState(labels[LABELS.owner] ?? '') === 'alive';
}

/** The engine's filter for things with all these labels. One given as `undefined` may have any value. */
export function labelFilters(labels: Record<string, string | undefined>): { label: string[] } {
  return { label: Object.entries(labels).map(([name, value]) => (value === undefined ? name : `${name}=${value}`)) };
}
