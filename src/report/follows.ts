import type { JobResult } from '../model/results.js';
import { oneLine } from './text.js';

/** Which ansible-core the verdict is about, to stand beside it. */
export function followsLines(results: JobResult[]): string[] {
  const versions = [...new Set(results.flatMap(({ follows }) => follows ?? []))].sort();
  const notes = new Set(results.flatMap(({ followsNote }) => followsNote ?? []));
  return [...notes, ...(versions.length > 0 ? [`Tested as ansible-core ${versions.join(', ')}.`] : [])].map(oneLine);
}
