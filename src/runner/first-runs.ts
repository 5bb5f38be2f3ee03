import type { JobResult } from '../model/results.js';
import { type JobSetting, runJob } from './job.js';
import type { FirstRun } from './mutants/job.js';
import type { Job } from './plan.js';

/** Runs the jobs of a plan, so that a fault or a mutant follows the job that runs its role as it is. */
export class FirstRuns {
  private readonly started = new Map<Job, Promise<FirstRun>>();

  constructor(private readonly jobs: Job[]) {}

  /** With their places in the plan. Those that others wait for come first. */
  get inOrder(): [number, Job][] {
    return [...this.jobs.entries()].sort(([, a], [, b]) => Number('original' in a) - Number('original' in b));
  }

  async run(given: JobSetting): Promise<JobResult> {
    const { original, identity } = given.job;
    if (!original) return (await this.runFirst(given)).result;
    if (!identity.mutant) {
      if (given.options.cache !== false) await this.started.get(original);
      return runJob(given);
    }
    // Another shard reports it, but a mutant means nothing without it.
    const first = await (this.started.get(original) ?? this.runFirst({ ...given, job: original }));
    return (await import('./mutants/job.js')).runMutant(given, identity.mutant, first);
  }

  private runFirst(given: JobSetting): Promise<FirstRun> {
    const variants = this.jobs.filter(({ original }) => original === given.job);
    const setting = { ...given, hasVariants: variants.length > 0 };
    const running = variants.some(({ identity }) => identity.mutant)
      ? import('./mutants/job.js').then(({ runOriginal }) => runOriginal(setting))
      : runJob(setting).then((result) => ({ result, effects: new Map() }));
    if (variants.length > 0) this.started.set(given.job, running);
    return running;
  }
}
