import type { Report } from '../model/results.js';
import { exitCodeOf } from '../report/verdict.js';
import type { RunOptions } from '../runner/options.js';
import { runScenarios } from '../runner/run-scenarios.js';
import type { Scenario } from '../scenario/scenario.js';
import { openReporters } from './reporters.js';

export const LCOV_FILE = 'coverage/lcov.info';

export interface ReportedRunOptions extends RunOptions {
  reporter?: string[] | undefined;
  verbose?: boolean | undefined;
}

/** Gives the exit code. */
export async function runAndReport(
  scenarios: Scenario[],
  options: ReportedRunOptions,
  run: (scenarios: Scenario[], options: RunOptions) => Promise<Report> = runScenarios,
): Promise<number> {
  const chosen = options.reporter ?? [];
  const chooses = (name: string): boolean => chosen.some((choice) => choice.split('=')[0] === name);
  const lcovChosen = chooses('lcov');
  const coverage = options.coverage || options.minCoverage !== undefined || lcovChosen;
  const reporter = await openReporters(
    coverage && !lcovChosen ? [...chosen, `lcov=${LCOV_FILE}`] : chosen,
    options.verbose,
  );
  // The HTML report colours the role's source by coverage.
  const report = await run(scenarios, { ...options, coverage: coverage || chooses('html'), onEvent: reporter.event });
  await reporter.finish(report);
  return exitCodeOf(report);
}
