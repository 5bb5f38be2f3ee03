import { ranNoLogTask } from '../../checks/context.js';
import type { TaskRecord } from '../../model/events.js';
import type { CheckResult, JobResult, RunResult } from '../../model/results.js';
import { checkTitle } from '../../report/check-title.js';
import { nodeAt, type OutlineNode } from '../../roles/outline/index.js';
import { JobTimedOut } from '../fresh-hosts.js';
import { type Ending, endingOf, type JobSetting, resultOf, runJob } from '../job.js';
import type { JobHosts } from '../job-hosts.js';
import type { Sequence } from '../sequence.js';
import { type Effect, readEffects } from './effects.js';
import type { Mutant } from './plan.js';
import { fromEffects, fromHandlers, referenceTo, type Suggestion, suggestionText } from './suggest.js';

/** By host. */
type Effects = Map<string, Effect[]>;

export interface FirstRun {
  result: JobResult;
  effects: Effects;
}

type Outcome = NonNullable<JobResult['mutantOutcome']>;

/** A mutant that waits for what its missing task would have started is caught by the clock. */
const mutantTimeout = ({ durationMs }: JobResult): number => 5 * durationMs + 60_000;

function changedTasks(runs: RunResult[]): TaskRecord[] {
  const applied = runs.filter(({ phase }) => phase === 'converge' || phase === 'recovery');
  return applied.flatMap(({ tasks }) => tasks.filter(({ status }) => status === 'changed'));
}

/** Plays the scenario, and notes after its converge the state of what some tasks changed. */
async function playAndNoteEffects(
  { hosts, setting }: JobHosts,
  sequence: Sequence,
  effects: Effects,
  ofMutant?: TaskRecord[],
): Promise<void> {
  const after = async (): Promise<void> => {
    const tasks = ofMutant ?? changedTasks(setting.log.runs);
    for (const { name, host } of hosts) {
      const own = tasks.filter((task) => task.host === name);
      effects.set(name, await readEffects(host, own).catch(() => []));
    }
  };
  await sequence.play({ after, bail: ofMutant !== undefined });
}

/** What the mutated task did in the first run. With nothing, the mutant is the role itself. */
function tasksOfMutant({ analysis }: JobSetting, mutant: Mutant, first: JobResult): TaskRecord[] {
  const node = nodeAt(analysis.outline, mutant.location);
  return changedTasks(first.runs).filter(
    (task) => nodeAt(analysis.outline, task) === node && (mutant.kind === 'task' || task.notified),
  );
}

function suggestionFor(given: JobSetting, mutant: Mutant, first: FirstRun, own: FirstRun): string | undefined {
  const { outline } = given.analysis;
  const { root, runs } = first.result;
  const node = nodeAt(outline, mutant.location) as OutlineNode;
  const [task] = tasksOfMutant(given, mutant, first.result);
  if (!task) return undefined;
  const [right = [], wrong = []] = [first.effects.get(task.host), own.effects.get(task.host)];
  const [best] =
    mutant.kind === 'task'
      ? fromEffects(right, wrong, node, !ranNoLogTask(runs) && given.analysis.project.vaultPasswordFile === undefined)
      : fromHandlers(runs, own.result.runs, outline, root);
  const fields: Suggestion['fields'] =
    mutant.kind === 'task' ? { first: 'changed' } : { notified: task.notified ?? [] };
  const ofTheRun = { section: 'tasks', subject: referenceTo(node, outline, root), fields };
  return suggestionText(best ?? ofTheRun, given.job.scenario.hosts.length > 1 ? task.host : undefined);
}

/** The result of a mutant's job. It passes whether or not the mutant was caught: the score is what can fail. */
function mutantResult(
  given: JobSetting,
  mutant: Mutant,
  first: FirstRun,
  own: FirstRun & { ran: boolean; timedOut: boolean },
): JobResult {
  const { error, deprecations: _, notApplied: __, notResumed: ___, ...rest } = own.result;
  const bare = { ...rest, runs: [], checks: [], warnings: [], borrowed: [], requests: [] };
  if (error && !own.timedOut) return { ...bare, error };
  const check = { kind: 'mutant', subject: mutant.task, expected: 'some check fails', location: mutant.location };
  const ending = (mutantOutcome: Outcome, actual: string): JobResult => {
    const checks: CheckResult[] = [{ ...check, actual, passed: true, ...(!own.ran && { skipped: true }) }];
    return { ...bare, status: 'passed', checks, mutantOutcome };
  };
  if (first.result.status !== 'passed') {
    const actual = 'the role does not pass as it is, so its mutants were not run';
    return { ...bare, status: 'failed', checks: [{ ...check, actual, passed: false }] };
  }
  if (!own.ran) return ending({ status: 'idle' }, `it ${mutant.kind === 'task' ? 'changed' : 'notified'} nothing`);
  const failed = own.result.checks.find(({ passed }) => !passed);
  const caughtBy = own.timedOut ? 'the run never ended' : failed && checkTitle(failed);
  if (caughtBy) return ending({ status: 'caught', caughtBy }, `caught by ${caughtBy}`);
  const suggestion = suggestionFor(given, mutant, first, own);
  return ending({ status: 'survived', ...(suggestion && { suggestion }) }, 'survived');
}

/** Runs the role as it is, and keeps what its mutants will be compared with. */
export async function runOriginal(given: JobSetting): Promise<FirstRun> {
  const effects: Effects = new Map();
  const result = await runJob({ ...given, play: (hosts, sequence) => playAndNoteEffects(hosts, sequence, effects) });
  return { result, effects };
}

export async function runMutant(given: JobSetting, mutant: Mutant, first: FirstRun): Promise<JobResult> {
  const { job, options, analysis } = given;
  const tasks = tasksOfMutant(given, mutant, first.result);
  const ran = first.result.status === 'passed' && tasks.length > 0;
  const effects: Effects = new Map();
  const ending: Ending = ran
    ? await endingOf({
        ...given,
        options: { ...options, keep: false, timeoutMs: mutantTimeout(first.result) },
        play: (hosts, sequence) => playAndNoteEffects(hosts, sequence, effects, mutant.kind === 'task' ? tasks : []),
      })
    : { startedAt: Date.now(), version: analysis.version };
  const timedOut = ending.error instanceof JobTimedOut;
  return mutantResult(given, mutant, first, { result: resultOf(job, options, ending), effects, ran, timedOut });
}
