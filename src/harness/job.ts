import { dirname } from 'node:path';
import type { Warning } from '../engine/events.js';
import { UnsupportedError } from '../errors.js';
import type { HarnessEvent, JobResult } from '../results.js';
import { type AttemptOptions, attempt } from './attempt.js';
import type { Briefing } from './briefing.js';
import { describeError } from './describe-error.js';
import { JobLog } from './job-log.js';
import type { RunOptions } from './options.js';
import type { Job } from './plan.js';
import { rerunCommand } from './rerun.js';
import type { Services } from './services.js';
import type { StageSetting } from './stage.js';

export interface JobSetting extends Pick<AttemptOptions, 'play' | 'removing'> {
  /** Its place in the plan. */
  index: number;
  job: Job;
  briefing: Briefing;
  services: Services;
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
  const { runs, checks, warnings, borrowed, requests, image, ansibleVersion, kept } = log;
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

function stageSetting({ index, job, briefing, services, options }: JobSetting, log: JobLog): StageSetting {
  const emit = (event: HarnessEvent): void => options.onEvent?.(event);
  return {
    job,
    briefing,
    services,
    log,
    engine: job.identity.engine === 'ansible' ? 'ansible' : 'embedded',
    keep: options.keep ?? false,
    signal: services.signal,
    progress: (message) => emit({ type: 'progress', job: index, message }),
    onPhase: (phase) => emit({ type: 'phase-start', job: index, phase }),
    onEngineEvent: (event) => emit({ type: 'engine', job: index, event }),
  };
}

async function attemptOptions({ job, options, play, removing }: JobSetting): Promise<AttemptOptions> {
  const { fault } = job.identity;
  const shared = { timeoutMs: options.timeoutMs, cache: options.cache, removing };
  if (!fault) return { ...shared, play };
  const { tryFault } = await import('./fault-trial.js');
  return { ...shared, play: (stage, sequence) => tryFault(stage, sequence, fault) };
}

/** Never rejects: whatever stops the job is in its result. */
export async function runJob(given: JobSetting): Promise<JobResult> {
  const { job, services, options } = given;
  const setting = stageSetting(given, new JobLog());
  const ending: Ending = { startedAt: Date.now(), log: setting.log };
  try {
    const how = await attemptOptions(given);
    if (job.identity.engine === 'both') {
      ending.reference = new JobLog();
      await (await import('./both-engines.js')).attemptOnBoth(setting, ending.reference, how);
    } else {
      await attempt(setting, how).catch(async (error: unknown) => {
        const mayHandOver =
          error instanceof UnsupportedError && setting.engine === 'embedded' && options.engine === undefined;
        if (!mayHandOver || !(await services.ansible(job.identity.ansible, setting.progress))) throw error;
        ending.handedOver = { message: error.message, location: error.location };
        ending.log = Object.assign(new JobLog(), { kept: setting.log.kept });
        setting.progress('Handing the job to real Ansible');
        await attempt({ ...setting, engine: 'ansible', log: ending.log }, how);
      });
    }
  } catch (error) {
    ending.error = error;
  }
  return resultOf(job, options, ending);
}
