import { ranNoLogTask } from '../checks/context.js';
import {
  type Comparison,
  compareDisks,
  compareRuns,
  type FromAnsible,
  mapEach,
  type Replacements,
  tempfileNames,
} from '../executor/compare/index.js';
import { compareDeprecations } from '../executor/deprecations/compare.js';
import { type DiskSnapshot, snapshotDisk } from '../host/state/disk/index.js';
import type { TaskRecord } from '../model/events.js';
import type { CheckResult, RunResult } from '../model/results.js';
import { isNamed, mustFind } from '../roles/outline/find.js';
import { controllerChanges, filesWrittenSince, markTime, placeOf } from './controller-changes.js';
import { type FreshHostsOptions, runOnFreshHosts } from './fresh-hosts.js';
import type { JobContext } from './job-context.js';
import { JobLog } from './job-log.js';

/** Two things come in the same order in this many runs once in sixteen times, and then as ours half the time. */
const MOST_RUNS_FOR_AN_ORDER = 5;

interface Side {
  log: JobLog;
  runs: RunResult[];
  disks: Map<string, DiskSnapshot>;
  replacements: Replacements;
}

const tasksOf = ({ runs }: Pick<Side, 'runs'>): TaskRecord[] => runs.flatMap(({ tasks }) => tasks);

async function playSide(setting: JobContext, options: FreshHostsOptions): Promise<Side> {
  const side: Side = { log: setting.log, runs: setting.log.runs, disks: new Map(), replacements: [] };
  await runOnFreshHosts(setting, {
    ...options,
    // `prepare` is compared too, so each engine runs it.
    checkpoints: undefined,
    async play(jobHosts, sequence) {
      await (options.play ? options.play(jobHosts, sequence) : sequence.play());
      for (const { name, host } of jobHosts.hosts) side.disks.set(name, await snapshotDisk(host));
      side.replacements = [
        ...jobHosts.environment.containers.map(({ name, containerName }) => [containerName, `<${name}>`] as const),
        ...tempfileNames(tasksOf(side)),
      ];
    },
  });
  return side;
}

/** Up to the first that fails: what differs after it mostly follows from it. */
function compare(ours: Side, theirs: FromAnsible<Side>, { job, analysis }: JobContext): Comparison[] {
  const { paths = [], tasks = [] } = job.scenario.enginesMayDiffer ?? {};
  const namers = tasks.map(({ task }) => isNamed(analysis.outline, task));
  const comparisons = compareRuns(ours, theirs, (task) => namers.some((names) => names(task)));
  const secret = [ours, ...theirs].some(({ runs }) => ranNoLogTask(runs));
  for (const [name, disk] of ours.disks) {
    const twins = mapEach(theirs, ({ disks, replacements }) => ({ disk: disks.get(name) ?? new Map(), replacements }));
    const host = ours.disks.size > 1 ? name : undefined;
    comparisons.push(compareDisks({ disk, replacements: ours.replacements }, twins, { host, ignore: paths, secret }));
  }
  const first = comparisons.findIndex(({ check }) => !check.passed);
  return first < 0 ? comparisons : comparisons.slice(0, first + 1);
}

/** Only a run shows the tasks of `prepare` and `verify`, which may be named too. */
function checkNamedTasks({ job, analysis: { outline } }: JobContext, ran: TaskRecord[]): void {
  for (const { task, location } of job.scenario.enginesMayDiffer?.tasks ?? []) {
    if (!ran.some(isNamed(outline, task))) mustFind(outline, ['task', 'handler'], task, location);
  }
}

function needsAnotherRun(comparisons: Comparison[], runs: number): boolean {
  const failed = comparisons.find(({ check }) => !check.passed);
  return failed !== undefined && runs < (failed.onlyOrder ? MOST_RUNS_FOR_AN_ORDER : 2);
}

/** A check that failed in any run of Ansible fails the job, even if it failed there by chance. */
function failedOnlyUnderAnsible(ours: Side, theirs: readonly Side[]): CheckResult[] {
  const keyOf = ({ kind, subject, host }: CheckResult): string => JSON.stringify([kind, subject, host]);
  const told = new Set(ours.log.checks.filter((check) => !check.passed).map(keyOf));
  return theirs.flatMap(({ log }, index) => {
    const failed = log.checks.filter((check) => !check.passed && !told.has(keyOf(check)));
    for (const check of failed) told.add(keyOf(check));
    const where = `under real Ansible${index > 0 ? ', when it ran again' : ''}`;
    return failed.map((check) => ({ ...check, subject: `${check.subject} (${where})` }));
  });
}

/**
 * Plays the job on each executor, and adds to the embedded one's log how they differ. On a difference Ansible plays it
 * again, to show what varies anyway. The embedded executor runs between the two, so that a clock that moved for it has
 * moved for them, however coarse it is.
 */
export async function runOnBothExecutors(
  setting: JobContext,
  reference: JobLog,
  options: FreshHostsOptions,
): Promise<void> {
  const { log, job, analysis, resources, progress } = setting;
  log.ansibleVersion = (await resources.requireAnsible(job.identity.ansible, progress)).version;
  for (const warning of analysis.warnings) log.warn(warning);
  if (analysis.refusal) throw analysis.refusal;
  if (options.checkpoints?.resumes === 'any')
    log.notResumed = '--engine both compares whole runs, so it does not resume';
  const underAnsible = (own: JobLog, request: JobContext['request'] = {}): Promise<Side> =>
    playSide({ ...setting, engine: 'ansible', log: own, request }, options).finally(() => log.kept.push(...own.kept));

  const startedAt = await markTime();
  const theirs: [Side, ...Side[]] = [await underAnsible(reference)];
  const written = await filesWrittenSince(startedAt, job.scenario, tasksOf(reference));
  checkNamedTasks(setting, tasksOf(reference));
  const ours = await playEmbedded(setting, options, (ranHere) => {
    log.controllerChanges = controllerChanges(written, tasksOf(reference), ranHere);
  });

  let comparisons = compare(ours, theirs, setting);
  while (needsAnotherRun(comparisons, theirs.length)) {
    progress('The executors differ. Running Ansible again, to see what varies between its own runs');
    // Left to chance, a set of few items would often come in the first run's order again.
    theirs.push(await underAnsible(new JobLog(), { setsInInputOrder: true }));
    comparisons = compare(ours, theirs, setting);
  }
  log.checks.push(...comparisons.map(({ check }) => check), ...failedOnlyUnderAnsible(ours, theirs));
  if (job.scenario.deprecations !== 'off')
    log.checks.push(compareDeprecations(log.deprecations, reference.deprecations));
  log.leftOut = comparisons.flatMap(({ leftOut }) => leftOut);
}

/** `finish` hears the places of the tasks that ran on this machine, also after an error. */
function playEmbedded(
  setting: JobContext,
  options: FreshHostsOptions,
  finish: (ranHere: Set<string>) => void,
): Promise<Side> {
  const ranHere = new Set<string>();
  let current = '';
  const watching: JobContext = {
    ...setting,
    engine: 'embedded',
    request: { onLocalTask: () => ranHere.add(current) },
    onExecutorEvent(event) {
      if (event.type === 'task-start') current = placeOf(event.task);
      setting.onExecutorEvent?.(event);
    },
  };
  return playSide(watching, options).finally(() => finish(ranHere));
}
