import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { InterruptedError, messageOf, RolecallError } from '../model/errors.js';
import { REPORT_VERSION } from '../model/report-format.js';
import type { JobResult, Report } from '../model/results.js';
import { withVerdict } from '../report/verdict.js';
import type { Scenario } from '../scenario/scenario.js';
import { analyseScenario, type ScenarioAnalysis } from './analyse-scenario.js';
import { cannotRunBeside } from './cannot-run.js';
import { FirstRuns } from './first-runs.js';
import { type JobSetting, resultOf } from './job.js';
import type { RunOptions } from './options.js';
import { type Job, planJobs } from './plan.js';
import { relativeIdentity, withRelativePaths } from './relative-paths.js';
import { shardStamp } from './shard-stamp.js';
import { SharedResources } from './shared-resources.js';

/** Jobs spend much of their time waiting for the engine, so two still pay on one core. */
const defaultConcurrency = (): number => Math.min(8, availableParallelism() + 1);

/** Runs every job of the scenarios. Rejects for bad options or with no container engine; all else is in the report. */
export function runScenarios(scenarios: Scenario[], options: RunOptions = {}): Promise<Report> {
  return new PlanRun(scenarios, options).run();
}

/** The same, with other steps than the scenarios' own on each job's containers. */
export function runScenariosWith(
  scenarios: Scenario[],
  options: RunOptions,
  play: JobSetting['play'],
  findKept?: JobSetting['findKept'],
): Promise<Report> {
  return new PlanRun(scenarios, options, { play, findKept }).run();
}

class PlanRun {
  private readonly startedAt = Date.now();
  private readonly stop = new AbortController();
  private readonly resources = new SharedResources(this.stop.signal);
  private readonly options: RunOptions;
  private readonly cwd: string;
  /** By place in the plan. Absolute paths for coverage; relative ones for the report. */
  private readonly results = new Map<number, { absolute: JobResult; portable: JobResult }>();
  private readonly chores: Promise<void>[] = [];
  private jobs: Job[] = [];

  constructor(
    private readonly scenarios: Scenario[],
    options: RunOptions,
    private readonly steps: Pick<JobSetting, 'play' | 'findKept'> = {},
  ) {
    this.options = {
      ...options,
      coverage: options.coverage || options.minCoverage !== undefined,
      mutate: options.mutate || options.minMutationScore !== undefined,
    };
    this.cwd = options.cwd ?? process.cwd();
    setMaxListeners(0, this.stop.signal);
  }

  async run(): Promise<Report> {
    const { signal, onEvent } = this.options;
    const interrupt = (): void =>
      this.stop.abort(signal?.reason instanceof RolecallError ? signal.reason : new InterruptedError('Interrupted.'));
    this.jobs = planJobs(this.scenarios, this.options);
    onEvent?.({ type: 'plan', jobs: this.jobs.map((job) => relativeIdentity(job.identity, this.cwd)) });
    if (signal?.aborted) interrupt();
    signal?.addEventListener('abort', interrupt);
    try {
      // Connects while the roles load. A bad file is the more useful thing to hear of, so it is told first.
      this.resources.docker().catch(() => {});
      const analyses = await this.analyseAll();
      if (this.results.size === 0) await this.runAll(analyses);
    } catch (error) {
      if (!this.stop.signal.aborted) throw error;
    } finally {
      await Promise.all(this.chores);
      await this.resources.end();
      signal?.removeEventListener('abort', interrupt);
    }
    return this.report();
  }

  /** The jobs of a scenario with a mistake in it end here, and then none starts. */
  private async analyseAll(): Promise<ScenarioAnalysis[]> {
    // The same for every target, but not for every version of Ansible.
    const known = new Map<string, Promise<ScenarioAnalysis>>();
    const scenarios = [...new Set(this.jobs.map(({ scenario }) => scenario))];
    const analyses: ScenarioAnalysis[] = [];
    for (const [index, job] of this.jobs.entries()) {
      const progress = (message: string): void => this.options.onEvent?.({ type: 'progress', job: index, message });
      const key = `${scenarios.indexOf(job.scenario)} ${job.identity.ansible}`;
      const analysis = known.get(key) ?? analyseScenario(job, this.resources, progress);
      known.set(key, analysis);
      try {
        analyses.push(await analysis);
      } catch (error) {
        this.stop.signal.throwIfAborted();
        this.finish(index, resultOf(job, this.options, { startedAt: Date.now(), error }));
      }
    }
    return analyses;
  }

  private async runAll(analyses: ScenarioAnalysis[]): Promise<void> {
    const { resources, options, steps } = this;
    const docker = await resources.docker();
    // What a killed run left behind. Failing to clear it is no reason to fail this one.
    this.chores.push(
      import('../host/docker/containers/leftovers.js')
        .then(({ removeLeftovers }) => removeLeftovers(docker))
        .then(
          () => {},
          () => {},
        ),
    );
    const firstRuns = new FirstRuns(this.jobs);
    const waiting = firstRuns.inOrder.values();
    const work = async (): Promise<void> => {
      for (const [index, job] of waiting) {
        if (this.shouldStop()) return;
        options.onEvent?.({ type: 'job-start', job: index });
        const removals: Promise<unknown>[] = [];
        const removing = (removal: Promise<void>): void => void removals.push(removal.catch((error: unknown) => error));
        const result = this.finish(
          index,
          await firstRuns.run({
            index,
            job,
            analysis: analyses[index] as ScenarioAnalysis,
            resources,
            options,
            ...steps,
            removing,
          }),
        );
        this.chores.push(noteFailedRemovals(removals, result));
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.jobs.length, options.jobs ?? defaultConcurrency()) }, work));
  }

  private shouldStop(): boolean {
    const anyFailed = (): boolean => [...this.results.values()].some(({ absolute }) => absolute.status !== 'passed');
    return this.stop.signal.aborted || (this.options.bail === true && anyFailed());
  }

  private finish(index: number, absolute: JobResult): JobResult {
    const portable = withRelativePaths(absolute, this.cwd);
    this.results.set(index, { absolute: this.options.coverage ? absolute : portable, portable });
    this.options.onEvent?.({ type: 'job-end', job: index, result: portable });
    return portable;
  }

  private async report(): Promise<Report> {
    const { minCoverage, minMutationScore, coverage } = this.options;
    const finished = [...this.results].sort(([a], [b]) => a - b).map(([, result]) => result);
    const runs = finished.flatMap(({ absolute }) => absolute.runs);
    return withVerdict({
      version: REPORT_VERSION,
      results: finished.map(({ portable }) => portable),
      ...(coverage && { coverage: (await import('./coverage.js')).coverageOf(this.scenarios, runs, this.cwd) }),
      ...(minCoverage !== undefined && { minCoverage }),
      ...(minMutationScore !== undefined && { minMutationScore }),
      ...(this.stop.signal.aborted && { interrupted: true }),
      ...(finished.length < this.jobs.length && { notRun: this.jobs.length - finished.length }),
      ...cannotRunBeside(this.scenarios, this.cwd),
      ...shardStamp(this.scenarios, this.options),
      durationMs: Date.now() - this.startedAt,
    });
  }
}

async function noteFailedRemovals(removals: Promise<unknown>[], result: JobResult): Promise<void> {
  for (const error of await Promise.all(removals)) {
    if (error)
      result.warnings.push({
        message: `A container was not removed; "rolecall prune" tries again. ${messageOf(error)}`,
      });
  }
}
