import type { TaskDiff, TaskRecord, TaskStatus } from '../../model/events.js';
import { isJsonObject, type Json, type JsonObject } from '../../model/json.js';
import { SERVICE_MODULE } from '../../roles/tasks/module-names.js';
import type { TaskEndReport } from './reports.js';

const CENSORED = "the output has been hidden due to the fact that 'no_log: true' was specified for this result";

type Details = Pick<TaskRecord, 'result' | 'diffs' | 'items' | 'unit' | 'template'>;

/** What a task's result says, or under `no_log` nothing of it. `observed` are the changes seen in its files. */
export function resultDetails(report: TaskEndReport, observed: TaskDiff[]): Details {
  const { result, labels } = report;
  if (report.hidden) return { result: { censored: CENSORED, changed: result.changed === true } };

  const entries = labels.length > 0 && Array.isArray(result.results) ? result.results.filter(isJsonObject) : [];
  const items = entries.map((entry, index) => ({ entry, label: labels[index] ?? '', status: statusOf(entry) }));
  const eventful = items.filter(({ status }) => status !== 'ok' && status !== 'skipped');

  const unclaimed = [...observed];
  const diffs = eventful.flatMap(({ entry, label }): TaskDiff[] => {
    const index = unclaimed.findIndex(({ path }) => isAbout(entry, path));
    return [...(index < 0 ? [] : unclaimed.splice(index, 1)), ...ownDiffs(entry)].map((diff) => ({
      ...diff,
      item: label,
    }));
  });
  diffs.push(...unclaimed, ...ownDiffs(result));

  const details: Details = { result };
  if (report.template) details.template = { file: report.template };
  if (diffs.length > 0) details.diffs = withoutRepeats(diffs);
  if (eventful.length > 0) details.items = eventful.map(({ label, status }) => ({ label, status }));
  if (SERVICE_MODULE.test(report.task.module)) {
    const source = eventful.find(({ status }) => status === 'failed')?.entry ?? result;
    const unit = [argumentsOf(source).name, source.name, report.nameArgument].find((name) => typeof name === 'string');
    if (unit !== undefined && !unit.includes('{{')) details.unit = unit;
  }
  return details;
}

function statusOf(entry: JsonObject): TaskStatus {
  if (entry.unreachable) return 'unreachable';
  if (entry.failed) return 'failed';
  if (entry.skipped) return 'skipped';
  return entry.changed ? 'changed' : 'ok';
}

function argumentsOf({ invocation }: JsonObject): JsonObject {
  return isJsonObject(invocation) && isJsonObject(invocation.module_args) ? invocation.module_args : {};
}

function isAbout(entry: JsonObject, path: string | undefined): boolean {
  return entry.changed === true && [entry, argumentsOf(entry)].some((part) => part.dest === path || part.path === path);
}

/** The diffs that some modules return even when nobody asked. */
function ownDiffs(result: JsonObject): TaskDiff[] {
  if (result.changed !== true) return [];
  return [result.diff].flat().flatMap((diff): TaskDiff[] => {
    if (!isJsonObject(diff)) return [];
    if (typeof diff.prepared === 'string' && diff.prepared !== '') return [{ note: diff.prepared }];
    const [before, after] = [shown(diff.before), shown(diff.after)];
    if (before === after) return [];
    const path = [result.path, result.dest, diff.before_header].find((name) => typeof name === 'string');
    return [{ ...(path && { path: path.replace(/ \((content|file attributes)\)$/, '') }), before, after }];
  });
}

function shown(side: Json | undefined): string {
  if (side === undefined || side === null) return '';
  return typeof side === 'string' ? side : `${JSON.stringify(side, undefined, 2)}\n`;
}

/** A task with `diff: true` returns the change that was also observed. */
function withoutRepeats(diffs: TaskDiff[]): TaskDiff[] {
  return [
    ...new Map(
      diffs.map((diff) => [JSON.stringify([diff.path, diff.before, diff.after, diff.note, diff.item]), diff]),
    ).values(),
  ];
}
