// What an executor tells of a run. Each schema gives a type, and checks that part of a report that is read back.

import * as z from 'zod';
import type { Deprecation } from './deprecations.js';
import { count, location, milliseconds, optionalFlag, optionalText, shownName, text } from './fields.js';
import type { Json, JsonObject } from './json.js';
import { RECAP_COUNTS } from './report-format.js';

export type ExecutorName = 'embedded' | 'ansible';
export type TaskStatus = 'ok' | 'changed' | 'skipped' | 'failed' | 'unreachable';
export type BlockSection = 'block' | 'rescue' | 'always';
export type Recap = Record<(typeof RECAP_COUNTS)[number], number>;

const recap = z.object(Object.fromEntries(RECAP_COUNTS.map((name) => [name, count]))) as z.ZodType as z.ZodType<Recap>;

const blockFrame = z.object({
  /** As typed, untemplated. */
  name: optionalText,
  file: text,
  line: count,
  column: count.exactOptional(),
  section: shownName<BlockSection>(),
});
/** A `block:` around a task, and which part of it holds the task. */
export interface BlockFrame extends z.infer<typeof blockFrame> {}

export const taskDiff = z.object({
  path: optionalText,
  before: optionalText,
  after: optionalText,
  /** Text in place of before and after: a package manager's summary, or why no diff is shown. */
  note: optionalText,
  /** The loop item's label. */
  item: optionalText,
});
/** One change that a task made or would make. Mappings are shown as JSON. */
export interface TaskDiff extends z.infer<typeof taskDiff> {}

export const taskIdentity = z.object({
  /** Templated, without the role's prefix. A task with no name has its action as typed. */
  name: text,
  /** Fully qualified: `ansible.builtin.debug`. */
  module: text,
  host: text,
  /** Absolute in events, relative to the role or scenario in reports. Empty for what the play adds by itself. */
  file: text,
  line: count,
  /** Tells apart the tasks that start on one line. */
  column: count.exactOptional(),
  role: optionalText,
  handler: optionalFlag,
});
export interface TaskIdentity extends z.infer<typeof taskIdentity> {}

export const taskRecord = taskIdentity.extend({
  status: shownName<TaskStatus>(),
  /** What `register` would hold, censored under `no_log`. */
  result: z.object({}) as z.ZodType as z.ZodType<JsonObject>,
  via: shownName<'native' | 'borrowed' | 'ansible'>(),
  /** Failed, under `ignore_errors`. */
  ignored: optionalFlag,
  /** Failed, and a `rescue` took over. */
  rescued: optionalFlag,
  /** Failed or retried because of `inject`. */
  injected: optionalFlag,
  /** Outermost first, through includes and imports. */
  blocks: z.array(blockFrame).exactOptional(),
  /** Empty under `no_log`. */
  diffs: z.array(taskDiff).exactOptional(),
  /** Labels of the loop items that changed or failed. Empty under `no_log`. */
  items: z.array(z.object({ label: text, status: shownName<TaskStatus>() })).exactOptional(),
  /** The handler names and topics that it notified. */
  notified: z.array(text).exactOptional(),
  /** The template file in which it failed, with a path like `file`. Real Ansible gives no line. */
  template: z.object({ file: text, line: count.exactOptional() }).exactOptional(),
  /** The `service` or `systemd` unit that it named. */
  unit: optionalText,
  /** Milliseconds since the epoch. */
  startedAt: milliseconds,
  durationMs: milliseconds,
});
export interface TaskRecord extends z.infer<typeof taskRecord> {}

export const warning = z.object({ message: text, location: location.optional() });
export interface Warning extends z.infer<typeof warning> {}

export const borrowing = z.object({
  kind: shownName<'module' | 'filter' | 'test' | 'lookup'>(),
  name: text,
  reason: text,
});
export interface Borrowing extends z.infer<typeof borrowing> {}

export const runOutcome = z.object({
  /** By host; only hosts that Ansible's recap would list. */
  recap: z.record(text, recap),
  /** Whether `ansible-playbook` would exit 0. */
  succeeded: z.boolean(),
  /** Why the run stopped, when no task's failure says so: an unknown handler, a bad file met on the way. */
  abort: warning.exactOptional(),
});
export interface RunOutcome extends z.infer<typeof runOutcome> {}

export const httpRequestRecord = z.object({
  /** `CONNECT` when only an HTTPS request's origin is known; `DNS` when only a host's name is, which is then the `url`. */
  method: text,
  url: text,
  headers: z.record(text, text),
  body: text,
  answered: z.boolean(),
  /** No answer covers its host, and it was passed on to the real one. */
  forwarded: optionalFlag,
});
export interface HttpRequestRecord extends z.infer<typeof httpRequestRecord> {}

export type ExecutorEvent =
  | { type: 'play-start'; name: string; hosts: string[] }
  | { type: 'task-start'; task: TaskIdentity }
  | { type: 'task-end'; task: TaskRecord }
  | { type: 'handler-notified'; handler: TaskIdentity }
  | { type: 'borrowed'; borrowing: Borrowing }
  | { type: 'deprecation'; deprecation: Deprecation }
  | { type: 'warning'; warning: Warning };

/** What a task under `no_log` worked with. */
export interface TaskSecrets {
  args: JsonObject;
  others: Json;
}
