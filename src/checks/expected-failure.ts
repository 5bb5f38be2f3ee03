import type { TaskRecord } from '../model/events.js';
import { startsAt } from '../model/place.js';
import type { CheckResult, RunResult } from '../model/results.js';
import { isNamed } from '../roles/outline/find.js';
import { assertionsOf } from './assertions.js';
import { type CheckContext, hostLabel } from './context.js';
import { failureMessage } from './evidence.js';
import type { Applicable } from './expected-runs.js';
import { flagOf, textOf } from './expected-value.js';
import { type Observation, Unavailable } from './kind.js';
import { failure } from './kinds/failure.js';
import { failureEvidence, fatalTasks } from './run-failures.js';
import { verdictOf } from './verdict.js';

/** Another host's failure ended the play before this host could have failed in that way. */
function wasCutShort(run: RunResult, hostName: string, [first]: TaskRecord[]): boolean {
  if (!first) return false;
  const own = run.tasks.filter((task) => task.host === hostName);
  const isTheTask = (task: TaskRecord): boolean => startsAt(task, first);
  return !own.some(isTheTask) && run.tasks.findLastIndex((task) => task.host === hostName) < run.tasks.indexOf(first);
}

/** Holds a converge run to `failure`, on each host where that applies. */
export async function judgeExpectedFailure(
  run: RunResult,
  context: CheckContext,
  hosts: Applicable[],
): Promise<CheckResult[]> {
  const fatal = fatalTasks(run);
  const expectedFatal = fatal.filter((task) => hosts.some(({ host }) => host.name === task.host));
  const results: CheckResult[] = [];
  for (const { host, expectation, expected } of hosts) {
    const own = fatal.filter((task) => task.host === host.name);
    if (!expectation || (own.length === 0 && wasCutShort(run, host.name, expectedFatal))) continue;
    const name = textOf(expected.task);
    const candidates = own.map((task) => ({
      task: name !== undefined && isNamed(context.outline, name)(task) ? name : task.name,
      message: failureMessage(task),
    }));
    const aborted = run.abort && {
      task: new Unavailable('none: the run stopped outside any task'),
      message: run.abort.message,
    };
    const evidence = await failureEvidence(run, context, own);
    const seen: Observation =
      own.length > 0 || aborted
        ? { candidates: [...candidates, ...(aborted ? [aborted] : [])], evidence }
        : { problem: run.succeeded ? 'the run succeeded' : 'no task failed on this host' };
    const hidden = flagOf(expected.no_log) === true;
    const secrecy = { expected: () => hidden, actual: () => hidden, evidence: hidden };
    const subject = name ?? 'converge';
    const verdict = verdictOf(
      { form: failure, subject, present: true, assertions: assertionsOf(failure, expectation, expected), secrecy },
      seen,
    );
    results.push({
      kind: 'failure',
      subject,
      ...verdict,
      expected: `a failure with ${verdict.expected}`,
      ...hostLabel(context, host.name),
      location: expectation.location,
    });
  }
  return results;
}
