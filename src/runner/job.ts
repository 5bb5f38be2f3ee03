import { dirname } from 'node:path';
import { UnsupportedError } from '../model/errors.js';
import type { Warning } from '../model/events.js';
import type { HarnessEvent, JobResult } from '../model/results.js';
import type { ScenarioAnalysis } from './analyse-scenario.js';
import { describeError } from './describe-error.js';
import { type FreshHostsOptions, runOnFreshHosts } from './fresh-hosts.js';
import type { JobContext } from './job-hosts.js';
import { JobLog } from './job-log.js';
import type { RunOptions } from './options.js';
import type { Job } from './plan.js';
import { rerunCommand } from './rerun.js';
import type { SharedResources } from './shared-resources.js';

export interface JobSetting extends Pick<FreshHostsOptions, 'play' | 'removing'> {
  /** Its place in the plan. */
  index: number;
  job: Job;
  analysis: ScenarioAnalysis;
  resources: SharedResources;
  options: RunOptions;
}

interface Ending {
  startedAt: number;
  log?: JobLog;
  reference?: JobLog;
  handedOver?: Warning;
  error?: unknown;
}

/** The result has absolute paths. */
export function resultOf({ identity, scenario }: Job, options: RunOptions, ending: Ending): JobResult {
  const { startedAt, log = new JobLog(), reference, handedOver } = ending;
  const { runs, checks, warnings, borrowed, requests, image, ansibleVersion, kept, leftOut, controllerChanges } = log;
  const verdict = checks.length > 0 && checks.every((check) => check.passed) ? 'passed' : 'failed';
  return {
    ...identity,
    ...(handedOver && { engine: 'ansible', handedOver }),
    status: 'error' in ending ? 'error' : verdict,
    ...('error' in ending && { error: describeError(ending.error) }),
    root: scenario.role ?? (scenario.playbook === undefined ? scenario.dir : dirname(scenario.playbook)),
    ...(image !== undefined && { image }),
    ...(ansibleVersion !== undefined && { ansibleVersion }),
    runs,
    ...(reference && { referenceRuns: reference.runs }),
    ...(leftOut.length > 0 && { leftOut }),
    ...(controllerChanges.length > 0 && { controllerChanges }),
    checks,
    warnings,
    borrowed,
    requests,
    ...(kept.length > 0 && { kept }),
    rerun: rerunCommand(identity, options),
    startedAt,
    durationMs: Date.now() - startedAt,
  };
}

function jobContext({ index, job, analysis, resources, options }: JobSetting, log: JobLog): JobContext {
  const emit = (event: HarnessEvent): void => options.onEvent?.(event);
  return {
    job,
    analysis,
    resources,
    log,
    engine: job.identity.engine === 'ansible' ? 'ansible' : 'embedded',
    keep: options.keep ?? false,
    signal: resources.signal,
    progress: (message) => emit({ type: 'progress', job: index, message }),
    onPhase: (phase) => emit({ type: 'phase-start', job: index, phase }),
    onExecutorEvent: (event) => emit({ type: 'engine', job: index, event }),
  };
}

async function freshHostsOptions({ job, options, play, removing }: JobSetting): Promise<FreshHostsOptions> {
  const { fault } = job.identity;
  const shared = { timeoutMs: options.timeoutMs, cache: options.cache, removing };
  if (!fault) return { ...shared, play };
  const { tryFault } = await import('./fault-job.js');
  return { ...shared, play: (jobHosts, sequence) => tryFault(jobHosts, sequence, fault) };
}

/** Never rejects: whatever stops the job is in its result. */
export async function runJob(given: JobSetting): Promise<JobResult> {
  const { job, resources, options } = given;
  const setting = jobContext(given, new JobLog());
  const ending: Ending = { startedAt: Date.now(), log: setting.log };
  try {
    const how = await freshHostsOptions(given);
    if (job.identity.engine === 'both') {
      ending.reference = new JobLog();
      await (await import('./both-executors.js')).runOnBothExecutors(setting, ending.reference, how);
    } else {
      await runOnFreshHosts(setting, how).catch(async (error: unknown) => {
        const mayHandOver =
          error instanceof UnsupportedError && setting.engine === 'embedded' && options.engine === undefined;
        if (!mayHandOver || !(await resources.ansible(job.identity.ansible, setting.progress))) throw error;
        ending.handedOver = { message: error.message, location: error.location };
        ending.log = Object.assign(new JobLog(), { kept: setting.log.kept });
        setting.progress('Handing the job to real Ansible');
        await runOnFreshHosts({ ...setting, engine: 'ansible', log: ending.log }, how);
      });
    }
  } catch (error) {
    ending.error = error;
  }
  return resultOf(job, options, ending);
}
