import type { Host } from '../../../host/host.js';
import type { Templar } from '../../../jinja/plugin.js';
import type { ListedDifference } from '../../../model/difference.js';
import type { TaskDiff } from '../../../model/events.js';
import type { Follows } from '../../../model/follows.js';
import type { PlainObject } from '../../../python/convert.js';
import type { Dict } from '../../../python/values.js';
import type { ArgumentSpec, ArgumentsOf } from './arguments.js';

/** What `register` gets. The executor adds `changed`, `failed`, `stdout_lines` and `stderr_lines` as Ansible does. */
export type ModuleResult = PlainObject;

/** Fails the task, as a module's `fail_json` does. */
export class ModuleFailure extends Error {
  constructor(
    message: string,
    readonly result: ModuleResult = {},
  ) {
    super(message);
  }
}

/** A failure that an action plugin raises on the controller. It ends the task at once: `failed_when` and `until` never see it. */
export class ActionFailure extends ModuleFailure {}

/** Ends the task at once as skipped, as an action plugin may. */
export class ActionSkip extends ActionFailure {}

/** The side of a task that runs on the user's machine. */
export interface Controller {
  /** Over the task's variables. */
  templar: Templar;
  /** Finds a role's or playbook's file as Ansible does. Throws ActionFailure, listing where it looked. */
  findFile(folder: 'files' | 'templates' | 'vars', name: string): string;
  /** The facts of the host that the task runs on, by their short names. Empty before any are gathered. */
  facts: Dict;
  /** Runs another module, native or borrowed, for the same task, as an action plugin would. */
  runModule(name: string, args: Dict): Promise<ModuleResult>;
  /** Ansible would look for the host's Python in this task: none is named, and no module has succeeded there yet. */
  discoversPython?: boolean;
  inventoryHostname: string;
  /** The playbook's folder. */
  baseDir: string;
}

export const RARE_KEYS = ['ansible_parsed', 'diff', 'start', 'end'] as const;
export type RareKey = (typeof RARE_KEYS)[number];

export interface ModuleContext<Args> {
  args: Args;
  /** The templated arguments before defaults and conversion, aliases as typed. */
  given: Dict;
  /** As the task's user, with its environment. */
  host: Host;
  checkMode: boolean;
  /** There is an Ansible, which an UnsupportedError would lead to. */
  canBorrow: boolean;
  /** `diff` is on for the task, so the real module puts one in its result. */
  diffMode: boolean;
  isRegistered: boolean;
  /** Whether the role may read this key of the result, for one that is not worth its cost otherwise. */
  mayRead(key: RareKey): boolean;
  follows: Follows;
  controller: Controller;
  signal: AbortSignal;
  /** Shows a change in the report. It is no part of the result, as when Ansible runs without `--diff`. */
  showDiff(diff: TaskDiff): void;
  warn(message: string): void;
  /** Keeps these texts out of reports, though they stay in the result. */
  redact(texts: readonly string[]): void;
}

export interface ModuleDefinition<Spec extends ArgumentSpec = ArgumentSpec> {
  /** The arguments that we implement. A task with any other goes to the real module. */
  args: Spec;
  /** Pass other arguments on in `given`, as `package` and `service` do. */
  passesOtherArguments?: boolean;
  /** Takes free text as `_raw_params`, as `command` does. */
  freeForm?: boolean;
  /** False makes check mode skip the task, as Ansible does for such a module. Default: true. */
  supportsCheckMode?: boolean;
  /** Ansible's action plugin skips the task in check mode with this message, before any argument is checked. */
  skipsCheckMode?: string;
  /**
   * The arguments that Ansible's action plugin reads on the controller, where they are not converted as a module's are.
   * A value that is not plainly of its type sends the task to the real one.
   */
  readByAction?: readonly string[];
  mutuallyExclusive?: readonly (readonly string[])[];
  requiredOneOf?: readonly (readonly string[])[];
  requiredTogether?: readonly (readonly string[])[];
  /** Known differences from Ansible, for the compatibility page. */
  differences?: readonly ListedDifference[];
  /** The text that it makes from the task's variables, for a checkpoint's log. */
  renders?(context: Pick<ModuleContext<ArgumentsOf<Spec>>, 'args' | 'given' | 'controller'>): string;
  /** May throw UnsupportedError before it changes anything: the task then goes to the real module. */
  run(context: ModuleContext<ArgumentsOf<Spec>>): Promise<ModuleResult>;
}

export function defineModule<const Spec extends ArgumentSpec>(definition: ModuleDefinition<Spec>): ModuleDefinition {
  return definition as unknown as ModuleDefinition;
}
