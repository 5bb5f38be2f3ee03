import type { TemplateHost } from '../../../jinja/plugin.js';
import type { Location } from '../../../model/errors.js';
import type { Follows } from '../../../model/follows.js';
import type { Raw, RawDict } from '../../../python/values.js';
import type { Project } from '../../../roles/project.js';
import type { Sources } from '../../../roles/sources.js';
import type { Action } from '../../../roles/tasks/action.js';

/** What a task inherits from the play, roles, imports and blocks around it, with its own keywords added. */
export interface Context {
  /** The task or block itself, and then each around it. */
  enclosing?: Enclosing;
  play: PlayScope;
  /** Keywords that an inner value replaces, nearest first: one that comes to `omit` gives way to the next. */
  settings: ReadonlyMap<string, readonly Raw[]>;
  when: readonly Raw[];
  tags: readonly Raw[];
  environment: readonly Raw[];
  moduleDefaults: readonly RawDict[];
  collections: readonly string[];
  /** Of blocks, imports, includes and the task. */
  vars: RawDict;
  /** The `vars` of dynamic includes, which outrank `set_fact`. */
  includeParams: RawDict;
  role: RolePlacement | undefined;
  /** The folders of the task files that led here, as their includes wrote them, innermost first. */
  includeDirs: readonly string[];
  /** How many imports, includes and roles led here. */
  depth: number;
  handler: boolean;
}

export interface Loop {
  /** The NAME of `with_NAME`. */
  lookup: string | undefined;
  items: Raw;
}

export interface Task {
  kind: 'task';
  /** The mapping as loaded, for the keywords that are not inherited. */
  node: RawDict;
  name: Raw | undefined;
  action: Action;
  loop: Loop | undefined;
  context: Context;
  /** Without the task's own keywords: what the tasks of a dynamic include inherit. */
  outer: Context;
  /** Undefined for what the play adds by itself. */
  location: Location | undefined;
}

export interface Block {
  kind: 'block';
  name: string | undefined;
  location: Location | undefined;
  block: TaskNode[];
  rescue: TaskNode[];
  always: TaskNode[];
}

/** One role's own tasks. Its dependencies come before it, as steps of their own. */
export interface RoleRun {
  kind: 'role';
  use: RoleUse;
  steps: TaskNode[];
}

export type TaskNode = Task | Block | RoleRun;

/** A role as one entry of `roles`, `dependencies`, `import_role` or `include_role` asks for it. */
export interface RoleUse {
  /** As reports show it: with its collection, without its folder. */
  name: string;
  shortName: string;
  collection: string | undefined;
  dir: string;
  /** Equal for uses that Ansible runs only once in a play. */
  identity: string;
  allowDuplicates: boolean;
  /** The entry's keywords. */
  keywords: RawDict;
  params: RawDict;
  entryVars: RawDict;
  defaults: RawDict;
  vars: RawDict;
  collections: string[];
  dependencies: RoleUse[];
  tasksFile: string | undefined;
  handlersFile: string | undefined;
  validation: RawDict | undefined;
}

/** A role beneath the roles that depend on it or include it, with the variables that its tasks see. */
export interface RolePlacement {
  use: RoleUse;
  /** Outermost first, without `use`. */
  parents: readonly RoleUse[];
  defaults: RawDict;
  vars: RawDict;
  params: RawDict;
}

/** The part of a play that its tasks see. Roles add to it as they are loaded, during the run too. */
export interface PlayScope {
  /** The folder of the playbook that holds the play. */
  dir: string;
  vars: RawDict;
  varsFiles: Raw[];
  roles: RoleUse[];
  /** What the play's public roles show to all of its tasks. */
  roleDefaults: RawDict;
  roleVars: RawDict;
  /** In the order in which they run, one list for each file or play. */
  handlers: Task[][];
}

export interface Play {
  node: RawDict;
  context: Context;
  /** `pre_tasks`, then roles and `tasks`, then `post_tasks`. Handlers run after each. */
  sections: TaskNode[][];
}

/** What a task's variables need of the loader. */
export interface VariableSources {
  readonly project: Project;
  readonly follows: Follows;
  readonly sources: Sources;
  readonly extraVars: RawDict;
  templateHost(context: Context, location: Location | undefined): TemplateHost;
  warn(message: string, location: Location | undefined): void;
}

interface Enclosing {
  node: RawDict;
  outer: Enclosing | undefined;
}
