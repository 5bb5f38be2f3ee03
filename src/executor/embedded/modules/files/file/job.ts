import type { FileStat } from '../../../../../host/host.js';
import type { TaskDiff } from '../../../../../model/events.js';
import { type Acting, AttributeChanges, applyAttributes, type FileAttributes } from '../attributes.js';
import { lookAt, realPath } from '../path-info.js';
import { applyTimes, type DesiredTimes } from './times.js';

export interface Reporting extends Acting {
  showDiff(diff: TaskDiff): void;
  warn(message: string): void;
}

/** One path to bring to a state. `copy` makes these too, for its folders and links. */
export interface FileJob {
  context: Reporting;
  path: string;
  /** What is at `path` now. */
  stat: FileStat | undefined;
  attributes: FileAttributes;
  times?: DesiredTimes;
  follow: boolean;
}

/** The same job for the end of a link, where links are followed. */
export async function followed(job: FileJob): Promise<FileJob> {
  if (!job.follow || job.stat?.type !== 'link') return job;
  const path = await realPath(job.context.host, job.path);
  return { ...job, path, stat: await lookAt(job.context.host, path) };
}

/** Applies attributes and times, shows them with any change made before, and tells whether there was one. */
export async function applyAttributesAndTimes(job: FileJob, changes = new AttributeChanges()): Promise<boolean> {
  await applyAttributes(job.context, job.path, job.attributes, { known: job.stat, changes });
  if (job.times) await applyTimes(job.context, job.path, job.times, changes);
  changes.show(job.context, job.path);
  return changes.changed;
}

export function stateChange(before: string, after: string): AttributeChanges {
  const changes = new AttributeChanges();
  if (before !== after) changes.record('state', before, after);
  return changes;
}
