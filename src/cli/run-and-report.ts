import type { RunOptions } from '../harness/options.js';
import { runScenarios } from '../harness/run.js';
import { exitCodeOf } from '../report/verdict.js';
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
  run = runScenarios,
): Promise<number> {
  const chosen = options.reporter ?? [];
  const lcovChosen = chosen.some((choice) => /^lcov(=|$)/.test(choice));
  const coverage = options.coverage || options.minCoverage !== undefined || lcovChosen;
  const reporter = await openReporters(
    coverage && !lcovChosen ? [...chosen, `lcov=${LCOV_FILE}`] : chosen,
    options.verbose,
  );
  const report = await run(scenarios, { ...options, coverage, onEvent: reporter.event });
  await reporter.finish(report);
  return exitCodeOf(report);
}
