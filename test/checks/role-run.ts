import type { JobResult } from '../../src/model/results.js';
import type { RunOptions } from '../../src/runner/options.js';
import * as support from '../support/scenario.js';

/** Without the play's facts, which these roles do not use: expectations gather their own. */
export function runRole(files: support.Files, scenario: string, options: RunOptions = {}): Promise<JobResult> {
  return support.runRole(files, `gather_facts: false\n${scenario}`, options);
}

/** Each failed check as `kind subject: expected / actual`, or the job's error. */
export function failures({ checks, error }: JobResult): string[] {
  if (error) return [`${error.kind}: ${error.message}`];
  return checks
    .filter(({ passed }) => !passed)
    .map(
      ({ host, kind, subject, expected, actual }) =>
        `${host ? `${host} ` : ''}${kind} ${subject}: ${expected} / ${actual}`,
    );
}
