import { describe, test } from 'vitest';
import type { Report } from '../../model/results.js';
import { jobLabel } from '../../report/text.js';
import type { RunOptions } from '../../runner/options.js';
import { planJobs } from '../../runner/plan.js';
import { runScenarios } from '../../runner/run-scenarios.js';
import { type LoadOptions, loadScenarios } from '../../scenario/load-all.js';
import { explain } from './explain.js';

export interface ScenarioTestOptions
  extends LoadOptions,
    Omit<RunOptions, 'shard' | 'jobs' | 'bail' | 'signal' | 'minCoverage'> {
  /** Lets Vitest run the tests at the same time, up to its `maxConcurrency`. */
  concurrent?: boolean;
  /** Called with the report of each test's one job, passed or not. */
  onReport?(report: Report): void;
}

/** Declares a test for each scenario and target. With no paths, for the scenarios of the working folder. */
export function testScenarios(paths: string | string[] = [], options: ScenarioTestOptions = {}): void {
  const named = [paths].flat();
  describe(named.join(', ') || 'scenarios', { concurrent: options.concurrent ?? false }, async () => {
    const scenarios = await loadScenarios(named, options);
    const jobs = planJobs(scenarios, options);
    for (const { scenario, message } of scenarios[0]?.cannotRunBeside ?? [])
      test.skip(`${scenario}: ${message}`, () => {});
    for (const [index, { identity }] of jobs.entries()) {
      // A job has its own time limit, which leaves out the time to build an image and names the task that hung.
      test(jobLabel(identity), { timeout: 0 }, async ({ signal }) => {
        const report = await runScenarios(scenarios, {
          ...options,
          signal,
          shard: { index: index + 1, total: jobs.length },
        });
        options.onReport?.(report);
        const [result] = report.results;
        if (result?.status !== 'passed') throw new Error(result ? explain(result) : 'Interrupted.');
      });
    }
  });
}
