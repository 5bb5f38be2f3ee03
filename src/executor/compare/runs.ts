import type { TaskRecord } from '../../model/events.js';
import { isJsonObject, type JsonObject } from '../../model/json.js';
import { RECAP_COUNTS } from '../../model/report-format.js';
import type { LeftOut, RunResult } from '../../model/results.js';
import type { Comparison } from './comparison.js';
import { showValue } from './differences.js';
import { compareLines, type FromAnsible, mapEach } from './noisy-text.js';
import { compareValues } from './noisy-values.js';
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
  onlyOrder?: boolean | undefined;
}

interface Step {
  task: TaskRecord;
  result: JsonObject;
}

/** One host's tasks in order, each by its place and by how often that place came before. */
type Steps = Map<string, Step>;

/** One phase on one side. */
interface Played {
  run: RunResult;
  replacements: Replacements | undefined;
}

/** One comparison a phase, which fails at the first task, result or count that is as in none of Ansible's runs. */
export function compareRuns(
  embedded: ExecutorRuns,
  ansible: FromAnsible<ExecutorRuns>,
  isIgnored: (task: TaskRecord) => boolean = () => false,
): Comparison[] {
  const count = Math.max(embedded.runs.length, ansible[0].runs.length);
  return Array.from({ length: count }, (_, index): Comparison => {
    const [ours, first] = [embedded.runs[index], ansible[0].runs[index]];
    const subject = (first ?? ours)?.phase ?? '';
    const [theirs, ...again] = ansible.flatMap(({ runs, replacements }) => {
      const run = runs[index];
      return run?.phase === subject ? [{ run, replacements }] : [];
    });
    if (!ours || !theirs || ours.phase !== first?.phase) {
      const mismatch = { what: 'phase', ansible: first?.phase ?? 'not run', embedded: ours?.phase ?? 'not run' };
      return comparisonOf(subject, mismatch, []);
    }
    const phase = new PhaseComparer({ run: ours, replacements: embedded.replacements }, [theirs, ...again], isIgnored);
    return comparisonOf(subject, phase.firstMismatch(), phase.leftOut);
  });
}

const locationOf = (task?: TaskRecord): LeftOut['location'] =>
  task?.file ? { file: task.file, line: task.line } : undefined;

function comparisonOf(subject: string, mismatch: Mismatch | undefined, leftOut: LeftOut[]): Comparison {
  if (mismatch === undefined) {
    const same = 'the same tasks, results and recap on both engines';
    return { check: { kind: 'engines', subject, passed: true, expected: same, actual: same }, leftOut };
  }
  const { what, task, onlyOrder } = mismatch;
  const check = {
    kind: 'engines',
    subject,
    passed: false,
    expected: `${what} under Ansible: ${mismatch.ansible}`,
    actual: `${what} under the embedded executor: ${mismatch.embedded}`,
    ...(task && { evidence: [{ title: `${task.name} (${task.host})`, location: locationOf(task) }] }),
  };
  return { check, leftOut, onlyOrder };
}

function stepsOf({ run, replacements }: Played, host: string): Steps {
  const steps: Steps = new Map();
  const counts = new Map<string, number>();
  for (const task of run.tasks.filter((each) => each.host === host)) {
    const place = `${task.file}:${task.line}`;
    counts.set(place, (counts.get(place) ?? 0) + 1);
    steps.set(`${place}#${counts.get(place)}`, { task, result: normaliseResult(task, replacements) });
  }
  return steps;
}

/** A task that only updates apt's cache is `ok` under Ansible when the cache was updated earlier in the same second. */
function updatedTwiceInOneSecond(ours: TaskRecord, { status, result, startedAt }: TaskRecord): boolean {
  const onlyUpdated = ours.status === 'changed' && ours.result.cache_updated === true && !('stdout' in ours.result);
  const stampedMeanwhile = Number(result.cache_update_time) >= Math.floor(startedAt / 1000);
  return onlyUpdated && status === 'ok' && result.cache_updated === false && stampedMeanwhile;
}

/** In diff mode a task is borrowed if a role can see its result, so a native one need not hold Ansible's `diff`. */
function comparedResult(result: JsonObject, ours: TaskRecord): JsonObject {
  if (ours.via !== 'native') return result;
  const { diff: _, ...rest } = result;
  if (!Array.isArray(rest.results)) return rest;
  return { ...rest, results: rest.results.map((item) => (isJsonObject(item) ? comparedResult(item, ours) : item)) };
}

class PhaseComparer {
  readonly leftOut: LeftOut[] = [];
  /** Hosts on which a task's status, or whether it ran, was left out. Their counts follow from that. */
  private readonly recounted = new Set<string>();

  constructor(
    private readonly ours: Played,
    private readonly theirs: FromAnsible<Played>,
    private readonly isIgnored: (task: TaskRecord) => boolean,
  ) {}

  /** Hosts finish a task in any order, so each host's tasks are compared apart. */
  firstMismatch(): Mismatch | undefined {
    for (const host of new Set([...this.theirs[0].run.tasks, ...this.ours.run.tasks].map((task) => task.host))) {
      const steps = mapEach(this.theirs, (played) => stepsOf(played, host));
      const mismatch = this.taskMismatch(stepsOf(this.ours, host), steps);
      if (mismatch) return mismatch;
    }
    return this.outcomeMismatch();
  }

  private leaveOut(task: TaskRecord, what: string, reason: LeftOut['reason']): void {
    const location = locationOf(task);
    const { phase } = this.ours.run;
    this.leftOut.push({ what, reason, phase, host: task.host, task: task.name, ...(location && { location }) });
  }

  private taskMismatch(ours: Steps, theirs: FromAnsible<Steps>): Mismatch | undefined {
    const [first] = theirs;
    const optional = new Set<string>();
    for (const [key, { task }] of new Map([...first, ...ours])) {
      const runs = theirs.filter((steps) => steps.has(key)).length;
      const reason = this.isIgnored(task) ? 'scenario' : runs > 0 && runs < theirs.length ? 'varies' : undefined;
      if (reason === undefined || ours.has(key) === first.has(key)) continue;
      optional.add(key);
      this.recounted.add(task.host);
      this.leaveOut(task, 'whether it ran', reason);
    }
    const keysOf = (steps: Steps): string[] =>
      [...steps.keys()].filter((key) => !optional.has(key) && (ours.has(key) || first.has(key)));
    const [own, expected] = [keysOf(ours), keysOf(first)];
    const order = compareLines(own, mapEach(theirs, keysOf));
    const isReordered = order.same && own.length === expected.length && own.every((key) => first.has(key));

    let noted = false;
    for (let at = 0; at < Math.max(own.length, expected.length); at++) {
      const [key = '', theirKey = ''] = [own[at], expected[at]];
      const [step, twin] = [ours.get(key), first.get(theirKey)];
      if (step === undefined || (key !== theirKey && !isReordered)) {
        const [ansible = '', embedded = ''] = [twin, step].map((each) => (each ? title(each.task) : 'none'));
        const onlyOrder = !order.same && order.onlyOrder;
        return { what: 'next task', ansible, embedded, task: (twin ?? step)?.task, onlyOrder };
      }
      if (key !== theirKey && !noted) this.leaveOut(step.task, 'its place in the order of tasks', 'varies');
      noted ||= key !== theirKey;
      const mismatch = this.stepMismatch(step, theirs, key);
      if (mismatch) return mismatch;
    }
    return [...optional]
      .map((key) => ours.has(key) && this.stepMismatch(ours.get(key) as Step, theirs, key))
      .find((mismatch) => typeof mismatch === 'object');
  }

  private stepMismatch({ task, result }: Step, theirs: FromAnsible<Steps>, key: string): Mismatch | undefined {
    const twins = theirs.flatMap((steps) => steps.get(key) ?? []);
    const [first] = twins;
    if (first === undefined) return undefined;
    const sameStatus = statusOf(task) === statusOf(first.task);
    if (this.isIgnored(task)) {
      if (!sameStatus) this.recounted.add(task.host);
      if (!sameStatus || !compareValues(result, [first.result], 'result').next().done)
        this.leaveOut(task, 'its status and result', 'scenario');
      return undefined;
    }
    if (!sameStatus && updatedTwiceInOneSecond(task, first.task)) {
      this.recounted.add(task.host);
      this.leaveOut(task, 'its status and result', 'clock');
      return undefined;
    }
    const [alike, ...others] = twins.filter((twin) => statusOf(twin.task) === statusOf(task));
    if (alike === undefined) {
      return { what: 'status', ansible: explained(first.task), embedded: explained(task), task: first.task };
    }
    if (!sameStatus) {
      this.recounted.add(task.host);
      this.leaveOut(task, 'status', 'varies');
    }
    // A run with another status says nothing of what this result should hold, only of what may vary in it.
    const results = [...others, ...twins.filter((twin) => statusOf(twin.task) !== statusOf(task))];
    const compared = mapEach([alike, ...results], (twin) => comparedResult(twin.result, task));
    for (const found of compareValues(comparedResult(result, task), compared, 'result')) {
      if ('leftOut' in found) this.leaveOut(task, found.leftOut, found.reason);
      else {
        const { path, expected, actual, onlyOrder } = found;
        return { what: path, ansible: showValue(expected), embedded: showValue(actual), task: alike.task, onlyOrder };
      }
    }
    return undefined;
  }

  private outcomeMismatch(): Mismatch | undefined {
    const [ours, first] = [this.ours.run, this.theirs[0].run];
    for (const host of new Set([...Object.keys(first.recap), ...Object.keys(ours.recap)])) {
      const [embedded = '', ansible = ''] = [ours, first].map(({ recap }) =>
        RECAP_COUNTS.map((name) => `${name}=${recap[host]?.[name] ?? 0}`).join(' '),
      );
      // Ansible prints no recap for a run that it gives up.
      if (embedded !== ansible && !first.abort && !this.recounted.has(host))
        return { what: `recap of ${host}`, ansible, embedded };
    }
    if (ours.succeeded === first.succeeded) return undefined;
    const outcome = (run: RunResult): string => (run.succeeded ? 'succeeded' : (run.abort?.message ?? 'failed'));
    return { what: 'outcome', ansible: outcome(first), embedded: outcome(ours) };
  }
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
