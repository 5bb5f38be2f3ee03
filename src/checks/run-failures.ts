import { HostError } from '../host/host.js';
import { hasBootedSystemd, RUNNING_STATES } from '../host/state/services.js';
import type { TaskRecord } from '../model/events.js';
import { isJsonObject, type JsonObject } from '../model/json.js';
import { startsAt } from '../model/place.js';
import type { Evidence, RunResult } from '../model/results.js';
import { SERVICE_MODULE } from '../roles/tasks/module-names.js';
import { limitEvidence } from './container-limits.js';
import type { CheckContext } from './context.js';
import { failureMessage, taskEvidence, templateEvidence } from './evidence.js';
import { journalOf, NO_SYSTEMD } from './journal.js';

const MOST_UNITS = 3;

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

/** A unit that has to be started again has died in between, or has never started. */
function wasDown({ state, status }: JsonObject): boolean {
  return state === 'started' && isJsonObject(status) && !RUNNING_STATES.includes(String(status.ActiveState));
}

/** The units that a task could not start or found down, by each of its loop items. */
function troubledUnits(task: TaskRecord): string[] {
  const items = Array.isArray(task.result.results) ? task.result.results.filter(isJsonObject) : undefined;
  const isServiceTask = task.unit !== undefined || SERVICE_MODULE.test(task.module);
  const units = (items ?? [task.result]).flatMap((item) => {
    if (task.status !== 'failed') return isServiceTask && wasDown(item) ? [item.name ?? task.unit] : [];
    if (items && item.failed !== true) return [];
    if (!items && task.unit !== undefined) return [task.unit];
    const said = [item.msg, item.stderr].join('\n');
    const named = isServiceTask ? /service ([^\s:]+):/.exec(said) : undefined;
    return [(named ?? /Job for (\S+) failed/.exec(said))?.[1] ?? task.unit];
  });
  return [...new Set(units.filter((unit) => typeof unit === 'string'))].slice(0, MOST_UNITS);
}

/** What the host can add about a task that failed or changed again: its units' journals, or the container's limits. */
export async function hostEvidence(task: TaskRecord, context: CheckContext): Promise<Evidence[]> {
  const host = context.hosts.find(({ name }) => name === task.host)?.host.view({ signal: context.signal });
  if (!host || task.injected || 'censored' in task.result) return [];
  const units = troubledUnits(task);
  try {
    if (units.length === 0)
      return task.status === 'failed' ? await limitEvidence(host, `${task.module}\n${failureMessage(task)}`) : [];
    if (!(await hasBootedSystemd(host))) return [NO_SYSTEMD];
    return (await Promise.all(units.map((unit) => journalOf(host, unit, context.runs)))).flat();
  } catch (error) {
    if (error instanceof HostError) return [];
    throw error;
  }
}

/** Molecule names a container after its platform. Ours have unique names, so that jobs can run side by side. */
function containerNameEvidence(task: TaskRecord, { hosts }: CheckContext): Evidence[] {
  const name = /(?:no such (?:container|object):|could not find container) "?([\w.-]*\w)/i.exec(
    failureMessage(task),
  )?.[1];
  if (!hosts.some((host) => host.name === name)) return [];
  const text = `Each job's container has a name of its own. Run the command on the host, with delegate_to: ${name}.`;
  return [{ title: `Under Rolecall, no container is named ${name}`, text }];
}

export async function failureEvidence(
  run: RunResult,
  context: CheckContext,
  tasks = fatalTasks(run),
): Promise<Evidence[]> {
  const evidence: Evidence[] = [];
  for (const task of tasks) {
    evidence.push(
      evidenceOn(task, context),
      ...templateEvidence(task),
      ...containerNameEvidence(task, context),
      ...(await hostEvidence(task, context)),
    );
  }
  const along = fatalTasks(run).length === 0 && !run.succeeded && !run.abort ? failedAlong(run, context) : undefined;
  if (along) evidence.push(evidenceOn(along.task, context));
  if (run.abort)
    evidence.push({ title: 'The run stopped here', location: run.abort.location, text: run.abort.message });
  return evidence;
}
