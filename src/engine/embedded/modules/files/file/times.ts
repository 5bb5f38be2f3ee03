import type { Host } from '../../../../../target/host.js';
import type { Acting, AttributeChanges } from '../attributes.js';
import { orFail, withBytesPaths } from '../os-errors.js';
import { SCRIPTS } from '../scripts.js';

export type WantedTime = 'now' | 'preserve' | number;

export interface WantedTimes {
  atime: WantedTime;
  mtime: WantedTime;
}

export async function parseWantedTime(host: Host, text: string, layout: string): Promise<WantedTime> {
  if (text === 'now' || text === 'preserve') return text;
  return orFail(
    host.call<number>(SCRIPTS.examine, 'parse_time', { text, layout }),
    (error) => `Error while obtaining timestamp for time ${text} using format ${layout}: ${error.message}`,
  );
}

/** Sets the times of what `path` leads to. */
export async function applyTimes(
  acting: Acting,
  path: string,
  wanted: WantedTimes,
  changes: AttributeChanges,
): Promise<void> {
  if (wanted.atime === 'preserve' && wanted.mtime === 'preserve') return;
  await orFail(
    setTimes(acting, path, wanted, changes),
    (error) => `Error while updating modification or access time: ${withBytesPaths(error)}`,
    { path },
  );
}

async function setTimes(
  { host, checkMode }: Acting,
  path: string,
  wanted: WantedTimes,
  changes: AttributeChanges,
): Promise<void> {
  const [atime, mtime, now] = await Promise.all([
    host.system<number>('os.path.getatime', [path]),
    host.system<number>('os.path.getmtime', [path]),
    host.call<number>(SCRIPTS.examine, 'parse_time', { text: null, layout: '' }),
  ]);
  const before = { atime, mtime };
  const names = ['atime', 'mtime'] as const;
  const after = { ...before };
  for (const name of names) {
    const time = wanted[name];
    if (time !== 'preserve') after[name] = time === 'now' ? now : time;
  }
  const differing = names.filter((name) => after[name] !== before[name]);
  if (differing.length > 0 && !checkMode) {
    const times = wanted.atime === 'now' && wanted.mtime === 'now' ? null : [after.atime, after.mtime];
    await host.call(SCRIPTS.place, 'set_times', { path, times });
  }
  for (const name of differing) changes.record(name, before[name], after[name]);
}
