import type { JobResult } from '../model/results.js';
import { formatLocation } from './text.js';

/** From where a job went on, as it stands after the job's name. */
export function resumedText({ resumed }: JobResult): string | undefined {
  if (!resumed) return undefined;
  const { phase, task, location } = resumed;
  if (task === undefined) return `resumed after the last task of ${phase}`;
  return `resumed from "${task}"${location ? ` (${formatLocation(location)})` : ''}`;
}
