import { basename, resolve } from 'node:path';
import { gatherFacts } from '../../executor/embedded/facts/index.js';
import { InputError } from '../../model/errors.js';
import type { JobIdentity, JobResult, Report } from '../../model/results.js';
import { quoteShellWord } from '../../python/shell-words.js';
import { withVerdict } from '../../report/verdict.js';
import { roleMeta } from '../../roles/role-files.js';
import type { JobHosts } from '../../runner/job-hosts.js';
import type { RunOptions } from '../../runner/options.js';
import { relativePath, withRelativePaths } from '../../runner/relative-paths.js';
import { runScenariosWith } from '../../runner/run-scenarios.js';
import type { Scenario } from '../../scenario/scenario.js';
import { deprecationsCheck } from './deprecations.js';
import { documentationChecks } from './documentation.js';
import { galaxyChecks } from './galaxy.js';
import { lintCheck } from './lint.js';
import { type Proven, platformChecks } from './platforms.js';

export interface PreflightOptions extends Omit<RunOptions, 'shard'> {
  /** Claimed platforms that are tested elsewhere, such as FreeBSD. */
  skipPlatforms?: string[] | undefined;
}

async function identify(jobHosts: JobHosts): Promise<Proven[]> {
  const { target } = jobHosts.setting.job.identity;
  const all = await Promise.all(
    jobHosts.hosts.map(({ host }) => gatherFacts(host, { subset: ['!all', '!min', 'distribution'] })),
  );
  return all.map((facts) => ({
    target,
    distribution: String(facts.get('distribution')),
    releases: ['release', 'major_version', 'version'].map((part) => String(facts.get(`distribution_${part}`))),
  }));
}

async function inspectRole(
  role: string,
  proven: Proven[],
  jobs: JobResult[],
  options: PreflightOptions,
): Promise<JobResult> {
  const startedAt = Date.now();
  const cwd = options.cwd ?? process.cwd();
  const meta = roleMeta(role);
  const checks = [
    ...galaxyChecks(role, meta),
    ...platformChecks(meta, proven, options.skipPlatforms ?? []),
    ...documentationChecks(role),
    ...(jobs.length > 0 ? [deprecationsCheck(jobs)] : []),
    await lintCheck(role, options.signal),
  ];
  const incomplete = checks.filter(
    ({ skipped, passed, actual }) => skipped || (passed && actual.includes('not tested')),
  );
  const result: JobResult = {
    scenario: basename(role),
    scenarioFile: role,
    target: 'preflight',
    engine: 'embedded',
    status: checks.every((check) => check.passed) ? 'passed' : 'failed',
    root: role,
    runs: [],
    checks,
    warnings: incomplete.map(({ subject, actual, location }) => ({ message: `${subject}: ${actual}`, location })),
    borrowed: [],
    requests: [],
    rerun: `rolecall preflight ${quoteShellWord(relativePath(cwd, role))}`,
    startedAt,
    durationMs: Date.now() - startedAt,
  };
  return withRelativePaths(result, cwd);
}

/** Runs the scenarios, and adds for each role a result that says whether it is fit to publish. */
export async function preflight(scenarios: Scenario[], options: PreflightOptions = {}): Promise<Report> {
  const roles = [...new Set(scenarios.flatMap(({ role }) => role ?? []))];
  if (roles.length === 0)
    throw new InputError('None of the scenarios tests a role.', { fix: "Run it in a role's folder." });
  const keyOf = (job: JobIdentity): string =>
    JSON.stringify([resolve(options.cwd ?? '.', job.scenarioFile), job.target, job.ansible]);
  const seen = new Map<string, Proven[]>();
  const { passed: _earlier, ...report } = await runScenariosWith(scenarios, options, async (jobHosts, sequence) => {
    await sequence.play();
    // A scenario in which the role rightly refuses to run does not show that it works there.
    const converged = jobHosts.setting.log.runs.some((run) => run.phase === 'converge' && run.succeeded);
    if (converged) seen.set(keyOf(jobHosts.setting.job.identity), await identify(jobHosts));
  });
  const results = [...report.results];
  for (const role of report.interrupted || report.notRun ? [] : roles) {
    const jobs = report.results.filter((result) => resolve(options.cwd ?? '.', result.root) === role);
    const own = jobs.filter((result) => result.status === 'passed');
    const listens = scenarios.some(
      (each) => each.role === role && (options.deprecations ?? each.deprecations) !== 'off',
    );
    results.push(
      await inspectRole(
        role,
        own.flatMap((result) => seen.get(keyOf(result)) ?? []),
        listens ? jobs : [],
        options,
      ),
    );
  }
  return withVerdict({ ...report, results });
}
