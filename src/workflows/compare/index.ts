import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Difference, JobIdentity, JobResult, Report } from '../../model/results.js';
import { quoteShellWord } from '../../python/shell-words.js';
import { counted } from '../../report/text.js';
import { withVerdict } from '../../report/verdict.js';
import type { RunOptions } from '../../runner/options.js';
import { runScenariosWith } from '../../runner/run-scenarios.js';
import type { Scenario } from '../../scenario/scenario.js';
import { type Checkout, checkOut, repositoryOf } from './checkout.js';
import { Comparison } from './comparison.js';
import { interfaceDifferences } from './interface.js';

export interface CompareOptions
  extends Omit<RunOptions, 'shard' | 'faults' | 'mutate' | 'minMutationScore' | 'resume'> {
  /** Any difference is a regression. */
  failOnChange?: boolean | undefined;
}

async function comparisonsOf(scenarios: Scenario[], ref: string, scratch: string): Promise<Comparison[]> {
  const checkouts = new Map<string, Checkout>();
  const comparisons: Comparison[] = [];
  for (const scenario of scenarios) {
    const repository = await repositoryOf(scenario.role ?? scenario.dir);
    const checkout = checkouts.get(repository) ?? (await checkOut(repository, ref, scratch));
    checkouts.set(repository, checkout);
    comparisons.push(new Comparison(scenario, ref, checkout));
  }
  return comparisons;
}

function withComparison(
  result: JobResult,
  { ref, checkout }: Comparison,
  differences: Difference[],
  strict: boolean,
): JobResult {
  const compared = { ...result, comparison: { ref, commit: checkout.commit, differences } };
  if (!strict || differences.length === 0) return compared;
  return failing(compared, ref, counted(differences.length, 'difference'));
}

function failing(result: JobResult, ref: string, actual: string): JobResult {
  const check = {
    kind: 'compare',
    subject: ref,
    passed: false,
    expected: 'no difference, under --fail-on-change',
    actual,
  };
  return { ...result, checks: [...result.checks, check], status: result.status === 'error' ? 'error' : 'failed' };
}

/**
 * Tests the scenarios, tests upgrading to them from `ref`, and says what differs from `ref` on the hosts and in the
 * roles' interfaces. The working tree is only read.
 */
export async function compareWithRef(
  scenarios: Scenario[],
  ref: string,
  options: CompareOptions = {},
): Promise<Report> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'rolecall-compare-')));
  try {
    const comparisons = await comparisonsOf(scenarios, ref, scratch);
    const comparisonOf = (job: JobIdentity): { comparison: Comparison; isUpgrade: boolean } => {
      const comparison = comparisons.find(
        ({ scenario }) => scenario.file === resolve(options.cwd ?? '.', job.scenarioFile),
      ) as Comparison;
      return { comparison, isUpgrade: job.scenario !== comparison.scenario.name };
    };
    const planned = comparisons.flatMap(({ scenario, upgrade }) => (upgrade ? [scenario, upgrade] : [scenario]));
    const report = await runScenariosWith(planned, options, (jobHosts, sequence) => {
      const { comparison, isUpgrade } = comparisonOf(jobHosts.setting.job.identity);
      return isUpgrade ? comparison.playUpgrade(jobHosts, sequence) : comparison.playFresh(jobHosts, sequence);
    });

    const strict = options.failOnChange ?? false;
    const rolesTold = new Set<string>();
    const results = report.results.map((tested) => {
      const result = {
        ...tested,
        rerun: tested.rerun.replace(/^rolecall test/, () => `rolecall compare ${quoteShellWord(ref)}`),
      };
      const { comparison, isUpgrade } = comparisonOf(result);
      const found = comparison.differences(result);
      if (isUpgrade) {
        const oldFailed = result.checks.some(({ kind, skipped }) => kind === 'baseline' && skipped);
        if (oldFailed && strict) return failing(result, ref, `the role at ${ref} does not converge`);
        return found?.upgraded.length ? withComparison(result, comparison, found.upgraded, strict) : result;
      }
      const { role } = comparison.scenario;
      const untold = role !== undefined && !rolesTold.has(role) && rolesTold.add(role);
      const inInterface =
        untold && comparison.oldRole && result.status !== 'error' ? interfaceDifferences(comparison.oldRole, role) : [];
      return found || inInterface.length > 0
        ? withComparison(result, comparison, [...inInterface, ...(found?.fresh ?? [])], strict)
        : result;
    });
    const { passed: _earlier, ...findings } = report;
    return withVerdict({ ...findings, results });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
