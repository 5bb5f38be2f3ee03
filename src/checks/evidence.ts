import { basename } from 'node:path';
import type { TaskRecord } from '../model/events.js';
import { isJsonObject, type Json, type JsonObject } from '../model/json.js';
import type { Evidence } from '../model/results.js';

const MOST_CHARACTERS = 4000;
const MOST_ITEMS = 10;
const NOT_BOOLEAN_ADVICE =
  'Say what you mean: "x | length > 0" for a list or text that is not empty, "x | bool" for yes or no, or "x is truthy".';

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

/** An include of what is not there has a `reason` and no `msg`. */
function messageIn(result: JsonObject): Json | undefined {
  return result.censored ?? result.msg ?? result.reason;
}

/** All that a failed task said, in full. */
export function failureMessage(task: TaskRecord): string {
  const parts = failedResults(task).flatMap((result) => [messageIn(result), result.stderr].map(asText));
  return [...new Set(parts)].filter(Boolean).join('\n');
}

function failureText(task: TaskRecord): string {
  const described = failedResults(task)
    .slice(0, MOST_ITEMS + 1)
    .flatMap((result) => [
      tail(asText(messageIn(result))),
      ...['assertion', 'stdout', 'stderr', 'module_stderr'].map((name) => {
        const text = tail(asText(result[name]));
        return text && `${name}:${text.includes('\n') ? '\n' : ' '}${text}`;
      }),
    ]);
  const advice = described.some((text) => text.includes('Conditionals must have a boolean result'))
    ? [NOT_BOOLEAN_ADVICE]
    : [];
  return [...described.filter(Boolean), ...advice].join('\n');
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

/** The template file in which a task failed. */
export function templateEvidence({ template }: TaskRecord): Evidence[] {
  if (!template) return [];
  const { file, line } = template;
  if (line !== undefined) return [{ title: 'The template failed here', location: { file, line } }];
  return [
    { title: `The template ${basename(file)} failed`, text: 'Ansible names no line in it. --engine embedded does.' },
  ];
}
