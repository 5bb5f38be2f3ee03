import type { TaskRecord } from '../../model/events.js';
import { RECAP_COUNTS } from '../../model/report-format.js';
import type { CheckResult, RunResult } from '../../model/results.js';
import { differences, showValue } from './differences.js';
import { normaliseResult } from './normalise.js';
import type { Replacements } from './scrub.js';

export interface ExecutorRuns {
  runs: readonly RunResult[];
  /** Text that only this side can have, such as its containers' names. */
  replacements?: Replacements | undefined;
}

interface Mismatch {
  what: string;
  ansible: string;
  embedded: string;
  task?: TaskRecord | undefined;
}

/** One check a phase, which fails at the first task, result or count that is not as under real Ansible. */
export function compareRuns(embedded: ExecutorRuns, ansible: ExecutorRuns): CheckResult[] {
  const count = Math.max(embedded.runs.length, ansible.runs.length);
  return Array.from({ length: count }, (_, index): CheckResult => {
    const [ours, theirs] = [embedded.runs[index], ansible.runs[index]];
    const subject = (theirs ?? ours)?.phase ?? '';
    const mismatch: Mismatch | undefined =
      ours && theirs && ours.phase === theirs.phase
        ? (taskMismatch(ours, theirs, embedded, ansible) ?? outcomeMismatch(ours, theirs))
        : { what: 'phase', ansible: theirs?.phase ?? 'not run', embedded: ours?.phase ?? 'not run' };
    if (mismatch === undefined) {
      const same = 'the same tasks, results and recap on both engines';
      return { kind: 'engines', subject, passed: true, expected: same, actual: same };
    }
    const { what, task } = mismatch;
    const location = task?.file ? { file: task.file, line: task.line } : undefined;
    return {
      kind: 'engines',
      subject,
      passed: false,
      expected: `${what} under Ansible: ${mismatch.ansible}`,
      actual: `${what} under the embedded executor: ${mismatch.embedded}`,
      ...(task && { evidence: [{ title: `${task.name} (${task.host})`, location }] }),
    };
  });
}

/** Hosts finish a task in any order, so each host's tasks are compared apart. */
function taskMismatch(
  ours: RunResult,
  theirs: RunResult,
  embedded: ExecutorRuns,
  ansible: ExecutorRuns,
): Mismatch | undefined {
  const pending = new Map<string, TaskRecord[]>();
  for (const task of ours.tasks.toReversed()) {
    const tasks = pending.get(task.host) ?? [];
    tasks.push(task);
    pending.set(task.host, tasks);
  }
  for (const task of theirs.tasks) {
    const twin = pending.get(task.host)?.pop();
    if (twin === undefined || twin.file !== task.file || twin.line !== task.line) {
      return { what: 'next task', ansible: title(task), embedded: twin ? title(twin) : 'none', task };
    }
    if (statusOf(twin) !== statusOf(task)) {
      return { what: 'status', ansible: explained(task), embedded: explained(twin), task };
    }
    const [first] = differences(
      normaliseResult(task, ansible.replacements),
      normaliseResult(twin, embedded.replacements),
    );
    if (first) {
      return {
        what: `result.${first.path}`,
        ansible: showValue(first.expected),
        embedded: showValue(first.actual),
        task,
      };
    }
  }
  const [extra] = [...pending.values()].flatMap((tasks) => tasks.slice(-1));
  return extra && { what: 'next task', ansible: 'none', embedded: title(extra), task: extra };
}

function outcomeMismatch(ours: RunResult, theirs: RunResult): Mismatch | undefined {
  for (const host of new Set([...Object.keys(theirs.recap), ...Object.keys(ours.recap)])) {
    const [embedded = '', ansible = ''] = [ours, theirs].map(({ recap }) =>
      RECAP_COUNTS.map((name) => `${name}=${recap[host]?.[name] ?? 0}`).join(' '),
    );
    // Ansible prints no recap for a run that it gives up.
    if (embedded !== ansible && !theirs.abort) return { what: `recap of ${host}`, ansible, embedded };
  }
  if (ours.succeeded === theirs.succeeded) return undefined;
  const outcome = (run: RunResult): string => (run.succeeded ? 'succeeded' : (run.abort?.message ?? 'failed'));
  return { what: 'outcome', ansible: outcome(theirs), embedded: outcome(ours) };
}

export function statusOf({ status, ignored, rescued }: TaskRecord): string {
  return `${status}${ignored ? ', ignored' : ''}${rescued ? ', rescued' : ''}`;
}

function explained(task: TaskRecord): string {
  return task.status === 'failed' && task.result.msg
    ? `${statusOf(task)}: ${showValue(task.result.msg)}`
    : statusOf(task);
}

function title({ name, line }: TaskRecord): string {
  return line > 0 ? `"${name}" (line ${line})` : `"${name}"`;
}
