import { join } from 'node:path';
import type { RunOptions } from '../../src/harness/options.js';
import { runScenarios } from '../../src/harness/run.js';
import type { JobResult } from '../../src/results.js';
import { loadScenario } from '../../src/scenario/load.js';
import { writeTree } from '../scenario/tree.js';
import { DEBIAN_12 } from '../support/images.js';

/** Runs a scenario, given without its targets, on a role made of `files`. */
export async function runRole(
  scenario: string,
  files: Record<string, string>,
  options: RunOptions = {},
): Promise<JobResult> {
  const cwd = writeTree({
    ...files,
    'scenarios/a.yml': `targets: [{ image: "${DEBIAN_12}" }]\nnetwork: none\n${scenario}`,
  });
  const { results } = await runScenarios([loadScenario(join(cwd, 'scenarios/a.yml'))], {
    cwd,
    engine: 'embedded',
    ...options,
  });
  return results[0];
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
