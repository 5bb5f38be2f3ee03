import type { JobResult } from '../../model/results.js';
import { failureLines } from '../../report/pretty/failures.js';
import { styleOf } from '../../report/pretty/style.js';

/** What the command would print for this job. */
export function explain(result: JobResult): string {
  return failureLines(result, styleOf({ color: false })).join('\n');
}
