import { dirname } from 'node:path';
import { minorVersion } from '../executor/ansible/versions.js';
import { INSTALL_ANSIBLE } from '../executor/embedded/borrowed/borrower.js';
import { UnsupportedError } from '../model/errors.js';
import type { ExecutorName, Warning } from '../model/events.js';
import type { HarnessEvent, JobResult } from '../model/results.js';
import { placeToInject } from '../roles/outline/outline.js';
import type { ScenarioAnalysis } from './analyse-scenario.js';
import { CheckpointDropped, type CheckpointPolicy } from './checkpoints/policy.js';
import type { VersionChoice } from './choose-version.js';
import { judgeDeprecations } from './deprecations.js';
import { describeError } from './describe-error.js';
import { injectionOf } from './faults.js';
import { type FreshHostsOptions, runOnFreshHosts } from './fresh-hosts.js';
import type { JobContext } from './job-context.js';
import { JobLog } from './job-log.js';
import type { RunOptions } from './options.js';
import type { Job } from './plan.js';
import { redacted } from './redact.js';
import { rerunCommand } from './rerun.js';
import type { SharedResources } from './shared-resources.js';

export interface JobSetting extends Pick<FreshHostsOptions, 'play' | 'removing' | 'findKept'> {
  /** Its place in the plan. */
  index: number;
  job: Job;
  analysis: ScenarioAnalysis;
  resources: SharedResources;
  options: RunOptions;
  /** Faults or mutants will start from its checkpoints. */
  hasVariants?: boolean;
}

export interface Ending {
  startedAt: number;
  log?: JobLog;
  reference?: JobLog;
  handedOver?: Warning;
  version?: VersionChoice;
  error?: unknown;
}

/** The result has absolute paths. */
export function resultOf({ identity, scenario }: Job, options: RunOptions, ending: Ending): JobResult {
  const { startedAt, log = new JobLog(), reference, version } = ending;
  const byVersion = version?.executor === 'ansible' && identity.engine === 'embedded';
  const handedOver = byVersion ? { message: 'the version of Ansible on PATH' } : ending.handedOver;
  const { deprecations, checks: failed } = judgeDeprecations(log.deprecations, scenario, options.cwd ?? process.cwd());
  const checks = [...log.checks, ...failed];
  const { runs, warnings, borrowed, requests, image, ansibleVersion, kept, leftOut, controllerChanges } = log;
  const ranOnAnsible = identity.engine !== 'both' && ansibleVersion !== undefined;
  const follows = ranOnAnsible
    ? minorVersion(ansibleVersion)
    : version?.executor === 'embedded'
      ? version.follows.version
      : undefined;
  const verdict = checks.length > 0 && checks.every((check) => check.passed) ? 'passed' : 'failed';
  const result: JobResult = {
    ...identity,
    ...(handedOver && { engine: 'ansible', handedOver }),
    status: 'error' in ending ? 'error' : verdict,
    ...('error' in ending && { error: describeError(ending.error) }),
    root: scenario.role ?? (scenario.playbook === undefined ? scenario.dir : dirname(scenario.playbook)),
    ...(image !== undefined && { image }),
    ...(follows !== undefined && { follows }),
    ...(version?.note !== undefined && { followsNote: version.note }),
    ...(ansibleVersion !== undefined && { ansibleVersion }),
    runs,
    ...(reference && { referenceRuns: reference.runs }),
    ...(log.resumed && { resumed: log.resumed }),
    ...(log.notResumed !== undefined && { notResumed: log.notResumed }),
    ...(leftOut.length > 0 && { leftOut }),
    ...(controllerChanges.length > 0 && { controllerChanges }),
    ...(log.notApplied.length > 0 && { notApplied: log.notApplied }),
    checks,
    warnings,
    ...(deprecations.length > 0 && { deprecations }),
    borrowed,
    requests,
    ...(kept.length > 0 && { kept }),
    rerun: rerunCommand(identity, options),
    startedAt,
    durationMs: Date.now() - startedAt,
  };
  return redacted(result, [...log.toRedact, ...(reference?.toRedact ?? [])]);
}

function jobContext({ index, job, analysis, resources, options }: JobSetting, log: JobLog): JobContext {
  const { fault, mutant } = job.identity;
  const emit = (event: HarnessEvent): void => options.onEvent?.(event);
  return {
    job,
    analysis,
    resources,
    log,
    engine: analysis.version.executor,
    keep: options.keep ?? false,
    cachesPackages: options.cache !== false,
    omission: mutant && { kind: mutant.kind, tasks: [placeToInject(analysis.outline, mutant.location)] },
    injections: fault && [injectionOf(fault, analysis.outline)],
    signal: resources.signal,
    progress: (message) => emit({ type: 'progress', job: index, message }),
    onPhase: (phase) => emit({ type: 'phase-start', job: index, phase }),
    onExecutorEvent: (event) => emit({ type: 'engine', job: index, event }),
  };
}

function checkpointPolicy({ job, options, hasVariants }: JobSetting): CheckpointPolicy | undefined {
  if (options.cache === false) return undefined;
  const ofThisRun = hasVariants || job.original ? 'of this run' : undefined;
  return { resumes: options.resume ? 'any' : ofThisRun, onlyReads: job.original !== undefined, avoided: new Map() };
}

async function freshHostsOptions(given: JobSetting): Promise<FreshHostsOptions> {
  const { job, options, play, removing, findKept } = given;
  const { fault } = job.identity;
  const shared = { timeoutMs: options.timeoutMs, checkpoints: checkpointPolicy(given), removing, findKept };
  if (!fault) return { ...shared, play };
  const { tryFault } = await import('./fault-job.js');
  return { ...shared, play: (jobHosts, sequence) => tryFault(jobHosts, sequence, fault) };
}

/** Plays the job from its start, with a new log. Gives what stopped it, if it was something that we refuse. */
async function attempt(
  given: JobSetting,
  ending: Ending,
  engine: ExecutorName,
  earlier?: FreshHostsOptions,
): Promise<UnsupportedError | undefined> {
  const kept = ending.log?.kept ?? [];
  ending.log = Object.assign(new JobLog(), { kept: [...kept] });
  const setting = { ...jobContext(given, ending.log), engine };
  const how = earlier ?? (await freshHostsOptions(given));
  try {
    if (given.job.identity.engine !== 'both') await runOnFreshHosts(setting, how);
    else {
      ending.reference = new JobLog();
      await (await import('./both-executors.js')).runOnBothExecutors(setting, ending.reference, how);
    }
    return undefined;
  } catch (error) {
    if (error instanceof UnsupportedError && engine === 'embedded') return error;
    if (!(error instanceof CheckpointDropped)) throw error;
    await error.forget();
    how.checkpoints?.avoided.set(error.checkpoint, error.message);
    ending.log.kept = kept;
    return attempt(given, ending, engine, how);
  }
}

function missedAnsible(refusal: UnsupportedError | undefined, log: JobLog | undefined): boolean {
  return [refusal?.fix, ...(log?.warnings ?? []).map(({ message }) => message)].some((text) =>
    text?.includes(INSTALL_ANSIBLE),
  );
}

async function playJob(given: JobSetting, ending: Ending): Promise<void> {
  const { job, resources, analysis, options, index } = given;
  const { executor, borrowsFrom } = analysis.version;
  const progress = (message: string): void => options.onEvent?.({ type: 'progress', job: index, message });
  let refusal = await attempt(given, ending, executor);
  // A version is installed only once a role has needed it, so that native modules go on needing no Python here.
  if (borrowsFrom !== undefined && missedAnsible(refusal, ending.log)) {
    await resources.ansible(borrowsFrom, progress);
    refusal = await attempt(given, ending, executor);
  }
  if (refusal && !job.executorIsChosen && (await resources.ansible(job.identity.ansible, progress))) {
    ending.handedOver = { message: refusal.message, location: refusal.location };
    progress('Handing the job to real Ansible');
    refusal = await attempt(given, ending, 'ansible');
  }
  if (refusal) throw refusal;
}

/** Never rejects: whatever stops the job is in its ending. */
export async function endingOf(given: JobSetting): Promise<Ending> {
  const ending: Ending = { startedAt: Date.now(), version: given.analysis.version };
  try {
    await playJob(given, ending);
  } catch (error) {
    ending.error = error;
  }
  return ending;
}

export async function runJob(given: JobSetting): Promise<JobResult> {
  return resultOf(given.job, given.options, await endingOf(given));
}
