import type { TaskRecord } from '../model/events.js';
import { isJsonObject, type Json, type JsonObject } from '../model/json.js';
import type { Evidence } from '../model/results.js';

const MOST_CHARACTERS = 4000;
const MOST_ITEMS = 10;

/** The end of a long output, which is where its error is. */
export function tail(text: string): string {
  return text.length > MOST_CHARACTERS ? `[...]${text.slice(-MOST_CHARACTERS)}` : text;
}

function asText(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  return (typeof value === 'string' ? value : JSON.stringify(value)).trimEnd();
}

/** The task's own result, then those of its failed loop items. */
function failedResults({ result }: TaskRecord): JsonObject[] {
  const items = Array.isArray(result.results) ? result.results.filter(isJsonObject) : [];
  return [result, ...items.filter((item) => item.failed === true)];
}

/** All that a failed task said, in full. */
export function failureMessage(task: TaskRecord): string {
  const parts = failedResults(task).flatMap((result) => [result.censored ?? result.msg, result.stderr].map(asText));
  return [...new Set(parts)].filter(Boolean).join('\n');
}

function failureText(task: TaskRecord): string {
  const described = failedResults(task)
    .slice(0, MOST_ITEMS + 1)
    .flatMap((result) => [
      tail(asText(result.censored ?? result.msg)),
      ...['assertion', 'stdout', 'stderr', 'module_stderr'].map((name) => {
        const text = tail(asText(result[name]));
        return text && `${name}:${text.includes('\n') ? '\n' : ' '}${text}`;
      }),
    ]);
  return described.filter(Boolean).join('\n');
}

export function taskEvidence(task: TaskRecord): Evidence {
  const evidence: Evidence = { title: task.name };
  if (task.file) evidence.location = { file: task.file, line: task.line };
  const labels = (task.items ?? []).filter((item) => item.status === task.status).map((item) => item.label);
  const more = labels.length > MOST_ITEMS ? ` and ${labels.length - MOST_ITEMS} more` : '';
  if (labels.length > 0) evidence.item = labels.slice(0, MOST_ITEMS).join(', ') + more;
  if (task.status === 'failed' || task.status === 'unreachable') evidence.text = failureText(task);
  else if (task.diffs?.length) evidence.diffs = task.diffs;
  return evidence;
}
