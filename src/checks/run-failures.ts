import { HostError } from '../host/host.js';
import type { TaskRecord } from '../model/events.js';
import { startsAt } from '../model/place.js';
import type { Evidence, RunResult } from '../model/results.js';
import type { CheckContext } from './context.js';
import { failureMessage, taskEvidence, templateEvidence } from './evidence.js';
import { serviceEvidence } from './journal.js';

/** The failures that nothing ignored or rescued. */
export function fatalTasks(run: RunResult): TaskRecord[] {
  return run.tasks.filter((task) => ['failed', 'unreachable'].includes(task.status) && !task.ignored && !task.rescued);
}

/** `run_once`, `any_errors_fatal` and `max_fail_percentage` fail hosts on which no task failed, so no record shows it. */
function failedAlong({ tasks }: RunResult, { hosts }: CheckContext): { task: TaskRecord; text: string } | undefined {
  const task = tasks.findLast((each) => each.rescued);
  if (!task || hosts.length < 2) return undefined;
  const others = hosts.map(({ name }) => name).filter((name) => name !== task.host);
  const ranOnce = !tasks.some((each) => each.host !== task.host && startsAt(each, task));
  const why = ranOnce ? 'run_once' : 'any_errors_fatal or max_fail_percentage';
  return {
    task,
    text: `"${task.name}" failed and was rescued on ${task.host}, but ${why} failed ${others.join(', ')} with it, where no rescue ran`,
  };
}

export function howItEnded(run: RunResult, context: CheckContext, [first] = fatalTasks(run)): string {
  if (!first)
    return run.succeeded ? 'it succeeded' : (run.abort?.message ?? failedAlong(run, context)?.text ?? 'it failed');
  const [line = ''] = failureMessage(first).split('\n');
  return `"${first.name}" failed${line && `: ${line.slice(0, 200)}`}`;
}

/** A task's evidence, with its host when there are several. */
export function evidenceOn(task: TaskRecord, context: CheckContext): Evidence {
  const evidence = taskEvidence(task);
  return context.hosts.length > 1 ? { ...evidence, title: `${evidence.title} (on ${task.host})` } : evidence;
}

/** The journal of the unit that a service task named. */
export async function unitEvidence(task: TaskRecord, context: CheckContext): Promise<Evidence[]> {
  const host = context.hosts.find(({ name }) => name === task.host)?.host;
  if (!host || !task.unit || task.injected || 'censored' in task.result) return [];
  const journal = await serviceEvidence(host.view({ signal: context.signal }), task.unit, context.runs).catch(
    (error: unknown) => {
      if (!(error instanceof HostError)) throw error;
    },
  );
  return journal ? [journal] : [];
}

export async function failureEvidence(
  run: RunResult,
  context: CheckContext,
  tasks = fatalTasks(run),
): Promise<Evidence[]> {
  const evidence: Evidence[] = [];
  for (const task of tasks) {
    evidence.push(evidenceOn(task, context), ...templateEvidence(task), ...(await unitEvidence(task, context)));
  }
  const along = fatalTasks(run).length === 0 && !run.succeeded && !run.abort ? failedAlong(run, context) : undefined;
  if (along) evidence.push(evidenceOn(along.task, context));
  if (run.abort)
    evidence.push({ title: 'The run stopped here', location: run.abort.location, text: run.abort.message });
  return evidence;
}
