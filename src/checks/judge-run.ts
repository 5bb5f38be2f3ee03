import type { TaskDiff, TaskIdentity, TaskRecord, Warning } from '../model/events.js';
import type { Injection } from '../model/injection.js';
import { startsAt } from '../model/place.js';
import type { CheckResult, Evidence, RunResult } from '../model/results.js';
import { nodeAt, type OutlineNode } from '../roles/outline/outline.js';
import { type CheckContext, ranNoLogTask } from './context.js';
import { judgeExpectedFailure } from './expected-failure.js';
import { hostsExpecting } from './expected-runs.js';
import { evidenceOn, failureEvidence, fatalTasks, hostEvidence, howItEnded } from './run-failures.js';

export interface JudgeOptions {
  /** Faults were injected into this run. */
  injected?: boolean;
  /** With these, each must have fired; without, one is enough. */
  injections?: Injection[];
  /** A run in check mode that only has to succeed. */
  mayChange?: boolean;
}

const KIND_OF_PHASE: Record<string, string> = { idempotence: 'idempotent', check: 'check_mode' };

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Judges the run that has just finished, of any phase. */
export async function judgeRun(
  run: RunResult,
  context: CheckContext,
  options: JudgeOptions = {},
): Promise<CheckResult[]> {
  const injected = options.injected ?? Boolean(options.injections?.length);
  const results = injected ? judgeInjections(run, context, options.injections) : [];
  const expecting = run.phase === 'converge' ? await hostsExpecting('failure', context) : [];
  const isExpected = (task: TaskRecord): boolean => expecting.some(({ host }) => host.name === task.host);
  const fatal = fatalTasks(run);
  const unexpected = fatal.filter((task) => !isExpected(task) && !(injected && task.injected));
  const base = { kind: KIND_OF_PHASE[run.phase] ?? run.phase, subject: run.phase };
  const unexplained = !run.succeeded && expecting.length === 0 && (fatal.length === 0 || run.abort !== undefined);
  if (unexpected.length > 0 || unexplained) {
    const evidence = await failureEvidence(run, context, unexpected);
    results.push({
      ...base,
      passed: false,
      expected: 'the run succeeds',
      actual: howItEnded(run, context, unexpected),
      evidence,
    });
  } else if (expecting.length === 0) {
    results.push({ ...base, ...(await judgeSuccess(run, context, options)) });
  }
  return [...results, ...(await judgeExpectedFailure(run, context, expecting))];
}

async function judgeSuccess(
  run: RunResult,
  context: CheckContext,
  { mayChange }: JudgeOptions,
): Promise<Omit<CheckResult, 'kind' | 'subject'>> {
  // Facts and argument checks happen even when tags or a host pattern leave nothing else. Tags may empty a later run.
  const own = run.tasks.filter(
    (task) =>
      task.file !== '' &&
      task.module !== 'ansible.builtin.gather_facts' &&
      !task.name.startsWith('Validating arguments against arg spec'),
  );
  if (own.length === 0 && (mayChange || ['converge', 'recovery', 'verify'].includes(run.phase))) {
    const text = "Check that the role has tasks, and that the play's hosts and the scenario's tags match some.";
    return {
      passed: false,
      expected: 'some task runs',
      actual: 'no task ran',
      evidence: [{ title: 'Nothing was tested', text }],
    };
  }
  if (mayChange || (run.phase !== 'idempotence' && run.phase !== 'check')) {
    const actual = run.succeeded ? 'it succeeded' : 'it failed only where a fault was injected';
    return { passed: true, expected: 'the run succeeds', actual };
  }
  const expecting = await hostsExpecting(run.phase === 'check' ? 'check_mode' : 'idempotent', context);
  const exempt = (name: string): boolean =>
    expecting.length > 0 &&
    context.hosts.some((host) => host.name === name) &&
    !expecting.some(({ host }) => host.name === name);
  const changed = run.tasks.filter(
    (task) => !exempt(task.host) && (task.status === 'changed' || (task.ignored && task.result.changed === true)),
  );
  const inRecap = Object.entries(run.recap).reduce((sum, [name, recap]) => sum + (exempt(name) ? 0 : recap.changed), 0);
  const count = Math.max(changed.length, inRecap);
  const evidence: Evidence[] = [];
  for (const task of changed) evidence.push(evidenceOn(task, context), ...(await hostEvidence(task, context)));
  const what = run.phase === 'check' ? 'would change in check mode' : 'changed on the second run';
  return {
    passed: count === 0,
    expected: 'no task changes',
    actual: `${count === 0 ? 'no task' : counted(count, 'task')} ${what}`,
    location: expecting[0]?.expectation?.location,
    ...(count > 0 && { evidence }),
  };
}

function judgeInjections(run: RunResult, context: CheckContext, injections: Injection[] | undefined): CheckResult[] {
  const fired = run.tasks.filter((task) => task.injected);
  const result = (subject: string, passed: boolean): CheckResult => ({
    kind: 'inject',
    subject,
    passed,
    expected: 'the injected failure happens',
    actual: passed ? 'it happened' : 'the task was skipped or never reached',
  });
  if (!injections?.length) return [result(fired[0]?.name ?? 'inject', fired.length > 0)];
  return injections.map(({ tasks }) => {
    const [location] = tasks;
    const node = location && nodeAt(context.outline, location);
    const nodes = new Set<OutlineNode | undefined>(tasks.flatMap((place) => nodeAt(context.outline, place) ?? []));
    const passed = fired.some((task) => nodes.has(nodeAt(context.outline, task)));
    return { ...result(node?.name ?? node?.action ?? 'inject', passed), location };
  });
}

/** Judges what differs on the disk after the idempotence run. */
export function judgeDisk(diffs: TaskDiff[], context?: Pick<CheckContext, 'runs'>): CheckResult {
  const secret = context !== undefined && ranNoLogTask(context.runs);
  const shown = secret
    ? diffs.map(({ path }) => ({
        ...(path && { path }),
        note: 'Changed. The diff is hidden, since a no_log task ran.',
      }))
    : diffs;
  const paths = new Set(diffs.map(({ path }) => path)).size;
  return {
    kind: 'idempotent',
    subject: 'disk',
    passed: paths === 0,
    expected: 'the disk stays as it was',
    actual: `${paths === 0 ? 'no path' : counted(paths, 'path')} changed on the second run`,
    ...(paths > 0 && { evidence: [{ title: 'Changed on disk', diffs: shown }] }),
  };
}

/** Warns of each handler that was notified and never ran. */
export function runWarnings(run: RunResult): Warning[] {
  const failedHosts = new Set(fatalTasks(run).map((task) => task.host));
  const ranOn = (handler: TaskIdentity): string[] =>
    run.tasks.filter((task) => startsAt(task, handler)).map((task) => task.host);
  const missed = run.notifiedHandlers.filter((handler) => {
    // A meta action leaves no record, and under run_once one host runs a handler for all.
    const hosts = ranOn(handler);
    if (failedHosts.has(handler.host)) return !hosts.includes(handler.host);
    return hosts.length === 0 && handler.module !== 'ansible.builtin.meta';
  });
  const warnings = missed.map(({ name, file, line }): [string, Warning] => [
    `${line}:${file}`,
    { message: `The handler "${name}" was notified in the ${run.phase} run, and never ran.`, location: { file, line } },
  ]);
  return [...new Map(warnings).values()];
}
