import type { Location } from '../errors.js';
import type { Raw, RawDict } from '../jinja/values.js';
import type { Host } from '../target/host.js';
import type { EngineEvent, Recap } from './events.js';

export type EngineName = 'embedded' | 'ansible';

export interface Inventory {
  hosts: { name: string; groups: string[]; vars: RawDict; host: Host }[];
  /** Variables and child groups, by group. `all` may be among them. */
  groups: Map<string, { vars: RawDict; children: string[] }>;
  /** Folders whose `group_vars/` and `host_vars/` count as the inventory's. */
  varsDirs: string[];
}

/** A playbook on disk, or plays made in memory. Their nodes keep the locations of the file that they came from. */
export type Playbook = { file: string } | { plays: Raw[]; dir: string };

/** Where roles, collections and plugins are found, and the controller's surroundings. */
export interface Project {
  rolesPath: string[];
  collectionsPath: string[];
  libraryPath: string[];
  filterPluginsPath: string[];
  /** The controller's working folder. */
  cwd: string;
  /** Added to the controller's environment. */
  env: Record<string, string>;
  /** The user's `ansible.cfg`. */
  configFile?: string;
  vaultPasswordFile?: string;
  /** Other paths by which an engine may reach a folder, each with the path that reports use. */
  links?: [link: string, folder: string][];
}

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

/** Makes a task fail in place of running it, once its `when` holds. */
export interface Injection {
  /** The tasks that it applies to, by the line on which each starts. */
  tasks: Location[];
  message: string;
  rc?: number;
  stderr?: string;
  /** Only the first N attempts on each host fail. Default: all. */
  times?: number;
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
  signal: AbortSignal;
  /** When `signal` will abort at the latest, as `Date.now()`, for what waits without hearing it. */
  deadline?: number | undefined;
  emit(event: EngineEvent): void;
}

export interface RunOutcome {
  /** By host; only hosts that Ansible's recap would list. */
  recap: Record<string, Recap>;
  /** Whether `ansible-playbook` would exit 0. */
  succeeded: boolean;
  /** Why the run stopped, when no task's failure says so: an unknown handler, a bad file met on the way. */
  abort?: { message: string; location?: Location | undefined };
}

/** Each run is one `ansible-playbook`: no variable or fact outlives it. Harness errors reject. */
export interface Engine {
  readonly name: EngineName;
  run(request: RunRequest): Promise<RunOutcome>;
  close(): Promise<void>;
}
