import type { Notice, TemplateUse } from '../../model/deprecations.js';
import type { Location } from '../../model/errors.js';
import type { BlockFrame, Recap, TaskStatus } from '../../model/events.js';
import type { Json, JsonObject } from '../../model/json.js';
import type { ModuleCall } from '../deprecations/module-notices.js';

/** A task as the callback plugin names it. `place` may lie in the playbook that was written for plays made in memory. */
export interface ReportedTask {
  id: string;
  name: string;
  module: string;
  host: string;
  place: Location | null;
  role: string | null;
  handler: boolean;
}

export interface TaskEndReport {
  type: 'task-end';
  task: ReportedTask;
  status: TaskStatus;
  result: JsonObject;
  /** Under `no_log`. */
  hidden: boolean;
  /** The parts of the result that Ansible would not print. */
  secrets: string[];
  ignored: boolean;
  rescued: boolean;
  blocks: BlockFrame[];
  /** One for each entry of a loop's `results`. */
  labels: string[];
  notified: string[];
  handlers: ReportedTask[];
  nameArgument: Json;
  /** The template file in which it failed. */
  template: string | null;
}

/** A deprecation that Ansible met itself, or the output of a module that holds some. */
export type DeprecationReport = { place: Location | null; hidden: boolean; use?: TemplateUse } & (
  | { notice: Notice }
  | { stdout: string; module: ModuleCall }
);

/** What the plugins tell us while a playbook runs. */
export type Report =
  | { type: 'play-start'; name: string; hosts: string[] }
  | { type: 'task-start'; task: ReportedTask }
  | TaskEndReport
  | ({ type: 'deprecation' } & DeprecationReport)
  | { type: 'recap'; hosts: Record<string, Omit<Recap, 'failed'> & { failures: number }> }
  | { type: 'error'; message: string; place: Location | null };
