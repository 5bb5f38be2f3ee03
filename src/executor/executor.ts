import type { Host } from '../host/host.js';
import type { ExecutorEvent, ExecutorName, RunOutcome, TaskSecrets } from '../model/events.js';
import type { Injection } from '../model/injection.js';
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

export interface RunRequest {
  playbook: Playbook;
  inventory: Inventory;
  project: Project;
  extraVars?: RawDict;
  tags?: string[];
  skipTags?: string[];
  checkMode?: boolean;
  injections?: Injection[];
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
  run(request: RunRequest): Promise<RunOutcome>;
  close(): Promise<void>;
}
