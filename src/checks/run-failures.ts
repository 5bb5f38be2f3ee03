import { HostError } from '../host/host.js';
import type { TaskRecord } from '../model/events.js';
import type { Evidence, RunResult } from '../model/results.js';
import type { CheckContext } from './context.js';
import { failureMessage, taskEvidence } from './evidence.js';
import { serviceEvidence } from './journal.js';

/** The failures that nothing ignored or rescued. */
export function fatalTasks(run: RunResult): TaskRecord[] {
  return run.tasks.filter((task) => ['failed', 'unreachable'].includes(task.status) && !task.ignored && !task.rescued);
}

export function howItEnded(run: RunResult, [first] = fatalTasks(run)): string {
  if (!first) return run.succeeded ? 'it succeeded' : (run.abort?.message ?? 'it failed');
  const [line = ''] = failureMessage(first).split('\n');
  return `"${first.name}" failed${line && `: ${line.slice(0, 200)}`}`;
}

/** A task's evidence, with its host when there are several. */
export function evidenceOn(task: TaskRecord, context: CheckContext): Evidence {
  const evidence = taskEvidence(task);
  return context.hosts.length > 1 ? { ...evidence, title: `${evidence.title} (on ${task.host})` } : evidence;
}

export async function failureEvidence(
  run: RunResult,
  context: CheckContext,
  tasks = fatalTasks(run),
): Promise<Evidence[]> {
  const evidence: Evidence[] = [];
  for (const task of tasks) {
    evidence.push(evidenceOn(task, context));
    const host = context.hosts.find(({ name }) => name === task.host)?.host;
    if (!host || !task.unit || task.injected || 'censored' in task.result) continue;
    const journal = await serviceEvidence(host.view({ signal: context.signal }), task.unit).catch((error: unknown) => {
      if (!(error instanceof HostError)) throw error;
    });
    if (journal) evidence.push(journal);
  }
  if (run.abort)
    evidence.push({ title: 'The run stopped here', location: run.abort.location, text: run.abort.message });
  return evidence;
}
