import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quoteShellWord } from '../../jinja/shell-words.js';
import { counted } from '../../report/text.js';
import { withVerdict } from '../../report/verdict.js';
import type { Difference, JobIdentity, JobResult, Report } from '../../results.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { RunOptions } from '../options.js';
import { runScenariosWith } from '../run.js';
import { type Checkout, checkOut, repositoryOf } from './checkout.js';
import { interfaceDifferences } from './interface.js';
import { Trial } from './trial.js';

export interface CompareOptions extends Omit<RunOptions, 'shard' | 'faults'> {
  /** Any difference is a regression. */
  failOnChange?: boolean | undefined;
}

async function trialsOf(scenarios: Scenario[], ref: string, scratch: string): Promise<Trial[]> {
  const checkouts = new Map<string, Checkout>();
  const trials: Trial[] = [];
  for (const scenario of scenarios) {
    const repository = await repositoryOf(scenario.role ?? scenario.dir);
    const checkout = checkouts.get(repository) ?? (await checkOut(repository, ref, scratch));
    checkouts.set(repository, checkout);
    trials.push(new Trial(scenario, ref, checkout));
  }
  return trials;
}

function withComparison(
  result: JobResult,
  { ref, checkout }: Trial,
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
    const trials = await trialsOf(scenarios, ref, scratch);
    const trialOf = (job: JobIdentity): { trial: Trial; isUpgrade: boolean } => {
      const trial = trials.find(
        ({ scenario }) => scenario.file === resolve(options.cwd ?? '.', job.scenarioFile),
      ) as Trial;
      return { trial, isUpgrade: job.scenario !== trial.scenario.name };
    };
    const planned = trials.flatMap(({ scenario, upgrade }) => (upgrade ? [scenario, upgrade] : [scenario]));
    const report = await runScenariosWith(planned, options, (stage, sequence) => {
      const { trial, isUpgrade } = trialOf(stage.setting.job.identity);
      return isUpgrade ? trial.playUpgrade(stage, sequence) : trial.playFresh(stage, sequence);
    });

    const strict = options.failOnChange ?? false;
    const rolesTold = new Set<string>();
    const results = report.results.map((tested) => {
      const result = {
        ...tested,
        rerun: tested.rerun.replace(/^rolecall test/, () => `rolecall compare ${quoteShellWord(ref)}`),
      };
      const { trial, isUpgrade } = trialOf(result);
      const found = trial.differences(result);
      if (isUpgrade) {
        const oldFailed = result.checks.some(({ kind, skipped }) => kind === 'baseline' && skipped);
        if (oldFailed && strict) return failing(result, ref, `the role at ${ref} does not converge`);
        return found?.upgraded.length ? withComparison(result, trial, found.upgraded, strict) : result;
      }
      const { role } = trial.scenario;
      const untold = role !== undefined && !rolesTold.has(role) && rolesTold.add(role);
      const inInterface =
        untold && trial.oldRole && result.status !== 'error' ? interfaceDifferences(trial.oldRole, role) : [];
      return found || inInterface.length > 0
        ? withComparison(result, trial, [...inInterface, ...(found?.fresh ?? [])], strict)
        : result;
    });
    const { passed: _earlier, ...findings } = report;
    return withVerdict({ ...findings, results });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
