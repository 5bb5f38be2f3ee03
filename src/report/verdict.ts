import { EXIT_CODES } from '../model/errors.js';
import type { Report } from '../model/results.js';
import { coveragePercent } from './coverage.js';
import { missesMutationScore, tallyMutants } from './mutation.js';

type Findings = Omit<Report, 'passed'>;

/** Of several kinds of trouble, the one that most hides the others decides. */
export function exitCodeOf(report: Findings): number {
  if (report.interrupted) return EXIT_CODES.interrupted;
  const errors = report.results.flatMap(({ error }) => (error ? [EXIT_CODES[error.kind]] : []));
  if (errors.length > 0) return Math.max(...errors);
  if (report.results.length === 0) return EXIT_CODES.input;
  const covered = coveragePercent(report.coverage ?? []) >= (report.minCoverage ?? 0);
  return covered && !missesMutationScore(report) && report.results.every(({ status }) => status === 'passed')
    ? EXIT_CODES.passed
    : EXIT_CODES.failed;
}

export function withVerdict({ version, ...rest }: Findings): Report {
  const mutationScore = tallyMutants(rest.results)?.score;
  const passed = exitCodeOf({ version, ...rest }) === EXIT_CODES.passed;
  return { version, passed, ...rest, ...(mutationScore !== undefined && { mutationScore }) };
}
