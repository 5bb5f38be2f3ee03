import type { Location } from './errors.js';
import type { JsonObject } from './json.js';

export type TaskStatus = 'ok' | 'changed' | 'skipped' | 'failed' | 'unreachable';

export const RECAP_COUNTS = ['ok', 'changed', 'unreachable', 'failed', 'skipped', 'rescued', 'ignored'] as const;
export type Recap = Record<(typeof RECAP_COUNTS)[number], number>;

export type BlockSection = 'block' | 'rescue' | 'always';

/** A `block:` around a task, and which part of it holds the task. */
export interface BlockFrame {
  /** As typed, untemplated. */
  name?: string;
  file: string;
  line: number;
  section: BlockSection;
}

/** One change that a task made or would make. Mappings are shown as JSON. */
export interface TaskDiff {
  path?: string;
  before?: string;
  after?: string;
  /** Text in place of before and after: a package manager's summary, or why no diff is shown. */
  note?: string;
  /** The loop item's label. */
  item?: string;
}

export interface TaskIdentity {
  /** Templated, without the role's prefix. A task with no name has its action as typed. */
  name: string;
  /** Fully qualified: `ansible.builtin.debug`. */
  module: string;
  host: string;
  /** Absolute in events, relative to the role or scenario in reports. Empty for what the play adds by itself. */
  file: string;
  line: number;
  role?: string;
  handler?: boolean;
}

export interface TaskRecord extends TaskIdentity {
  status: TaskStatus;
  /** What `register` would hold, censored under `no_log`. */
  result: JsonObject;
  via: 'native' | 'borrowed' | 'ansible';
  /** Failed, under `ignore_errors`. */
  ignored?: boolean;
  /** Failed, and a `rescue` took over. */
  rescued?: boolean;
  /** Failed or retried because of `inject`. */
  injected?: boolean;
  /** Outermost first, through includes and imports. */
  blocks?: BlockFrame[];
  /** Empty under `no_log`. */
  diffs?: TaskDiff[];
  /** Labels of the loop items that changed or failed. Empty under `no_log`. */
  items?: { label: string; status: TaskStatus }[];
  /** The handler names and topics that it notified. */
  notified?: string[];
  /** The `service` or `systemd` unit that it named. */
  unit?: string;
  /** Milliseconds since the epoch. */
  startedAt: number;
  durationMs: number;
}

export interface Warning {
  message: string;
  location?: Location | undefined;
}

export interface Borrowing {
  kind: 'module' | 'filter' | 'test' | 'lookup';
  name: string;
  reason: string;
}

export type ExecutorEvent =
  | { type: 'play-start'; name: string; hosts: string[] }
  | { type: 'task-start'; task: TaskIdentity }
  | { type: 'task-end'; task: TaskRecord }
  | { type: 'handler-notified'; handler: TaskIdentity }
  | { type: 'borrowed'; borrowing: Borrowing }
  | { type: 'warning'; warning: Warning };

export type ExecutorName = 'embedded' | 'ansible';

export interface RunOutcome {
  /** By host; only hosts that Ansible's recap would list. */
  recap: Record<string, Recap>;
  /** Whether `ansible-playbook` would exit 0. */
  succeeded: boolean;
  /** Why the run stopped, when no task's failure says so: an unknown handler, a bad file met on the way. */
  abort?: { message: string; location?: Location | undefined };
}
