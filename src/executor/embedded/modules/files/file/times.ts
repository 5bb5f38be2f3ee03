import type { Host } from '../../../../../host/host.js';
import type { Acting, AttributeChanges } from '../attributes.js';
import { orFail, withBytesPaths } from '../os-errors.js';
import { SCRIPTS } from '../scripts.js';

export type DesiredTime = 'now' | 'preserve' | number;

export interface DesiredTimes {
  atime: DesiredTime;
  mtime: DesiredTime;
}

export async function parseDesiredTime(host: Host, text: string, layout: string): Promise<DesiredTime> {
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
  desired: DesiredTimes,
  changes: AttributeChanges,
): Promise<void> {
  if (desired.atime === 'preserve' && desired.mtime === 'preserve') return;
  await orFail(
    setTimes(acting, path, desired, changes),
    (error) => `Error while updating modification or access time: ${withBytesPaths(error)}`,
    { path },
  );
}

async function setTimes(
  { host, checkMode }: Acting,
  path: string,
  desired: DesiredTimes,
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
    const time = desired[name];
    if (time !== 'preserve') after[name] = time === 'now' ? now : time;
  }
  const differing = names.filter((name) => after[name] !== before[name]);
  if (differing.length > 0 && !checkMode) {
    const times = desired.atime === 'now' && desired.mtime === 'now' ? null : [after.atime, after.mtime];
    await host.call(SCRIPTS.place, 'set_times', { path, times });
  }
  for (const name of differing) changes.record(name, before[name], after[name]);
}
