import { failureLines } from '../report/pretty/failures.js';
import { styleOf } from '../report/pretty/style.js';
import type { JobResult } from '../results.js';

/** What the command would print for this job. */
export function explain(result: JobResult): string {
  return failureLines(result, styleOf({ color: false })).join('\n');
}
