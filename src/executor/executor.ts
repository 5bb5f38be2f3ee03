import type { Host } from '../host/host.js';
import type { Location } from '../model/errors.js';
import type { ExecutorEvent, ExecutorName, RunOutcome, TaskIdentity, TaskSecrets } from '../model/events.js';
import type { Injection, Omission } from '../model/injection.js';
import type { JsonObject } from '../model/json.js';
import type { Raw, RawDict } from '../python/values.js';
import type { Project } from '../roles/project.js';

export interface Inventory {
  /** One with no `host` is only data. Those come last. */
  hosts: { name: string; groups: string[]; vars: RawDict; host?: Host }[];
  /** Variables and child groups, by group. `all` may be among them. */
  groups: Map<string, { vars: RawDict; children: string[] }>;
  /** Folders whose `group_vars/` and `host_vars/` count as the inventory's. */
  varsDirs: string[];
}

/** A playbook on disk, or plays made in memory. Their nodes keep the locations of the file that they came from. */
export type Playbook = { file: string } | { plays: Raw[]; dir: string };

/** An ansible-core on this machine. */
export interface AnsibleInstall {
  /** `2.19.4` */
  version: string;
  /** The interpreter that imports it. */
  python: string;
  /** Holds `ansible-playbook` and `ansible-galaxy`. */
  binDir: string;
  /** The `ansible` package's folder. */
  packageDir: string;
}

/** One attempt at a module. */
export interface LoggedCall {
  /** The host that it runs on. */
  host: string;
  /** All that decides what it does, but for the state of that host. */
  input: string;
  /** It acts on this machine, which no checkpoint holds. */
  isLocal?: boolean;
  place?: Location | undefined;
}

/** The module calls that lead to a checkpoint. Up to a saved one, it answers in their place. */
export interface TaskLog {
  /** False once nothing more is logged. */
  readonly isOpen: boolean;
  readonly isReplaying: boolean;
  /** The run only finds out how far it follows the log. */
  readonly isRehearsal: boolean;
  /** No host is busy until this fulfils. */
  beforeTask(task: TaskIdentity): Promise<void>;
  /** Gives the logged output, or else that of `run`. It must survive JSON. */
  through<Output>(call: LoggedCall, run: () => Promise<Output>): Promise<Output>;
  /** Something is about to happen that a log cannot stand for. */
  close(): void;
}

/** Called once the task has ended. */
export type AfterPackageTask = (succeeded: boolean) => Promise<void>;

export interface RunRequest {
  playbook: Playbook;
  inventory: Inventory;
  project: Project;
  extraVars?: RawDict;
  tags?: string[];
  skipTags?: string[];
  checkMode?: boolean;
  injections?: Injection[];
  omission?: Omission | undefined;
  /** Only the embedded executor keeps it. */
  taskLog?: TaskLog | undefined;
  /** Hears of each attempt of a package manager's module on one of the inventory's containers. */
  beforePackageTask?: ((host: string, args: JsonObject) => Promise<AfterPackageTask>) | undefined;
  /** The playbook has run on these hosts before: what differs between two runs of Ansible should differ now. */
  repeat?: boolean;
  /** Real Ansible gives sets of strings in the embedded executor's order, which is one of those that it may give. */
  setsInInputOrder?: boolean;
  /** The embedded executor calls it when the task under way runs on this machine. */
  onLocalTask?(): void;
  signal: AbortSignal;
  /** When `signal` will abort at the latest, as `Date.now()`, for what waits without hearing it. */
  deadline?: number | undefined;
  emit(event: ExecutorEvent): void;
  /** Gets the arguments, environment and result of each task under `no_log`. No event may carry them. */
  noteSecrets?(secrets: TaskSecrets): void;
  /** Gets the texts that Ansible would hide in its output and keep in its results, before any event that holds them. */
  redact?(texts: readonly string[]): void;
}

/** Each run is one `ansible-playbook`: no variable or fact outlives it. Harness errors reject. */
export interface Executor {
  readonly name: ExecutorName;
  /** Does ahead what a run of this playbook would do before its first task. It never rejects. */
  warmUp?(request: Pick<RunRequest, 'playbook' | 'project' | 'extraVars'>): Promise<void>;
  run(request: RunRequest): Promise<RunOutcome>;
  close(): Promise<void>;
}
