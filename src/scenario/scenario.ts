import type { Expectations } from '../checks/expectation.js';
import type { Inventory, Playbook } from '../executor/executor.js';
import type { DeprecationMode } from '../model/deprecation-modes.js';
import type { Location } from '../model/errors.js';
import type { Warning } from '../model/events.js';
import type { Injection } from '../model/injection.js';
import type { CannotRun } from '../model/results.js';
import type { ContainerExtras, HttpAnswer, ImageSpec, Init, NetworkMode, Sidecar } from '../model/target.js';
import type { Raw, RawDict } from '../python/values.js';

export interface Target {
  /** As typed (`rocky:9`), or its `name`. */
  name: string;
  image: ImageSpec;
  init: Init;
  /** Default: true with systemd. */
  machine?: boolean;
  user?: string;
  vars: RawDict;
}

/** One container of a job. It runs the job's target, unless it has an image of its own. */
export interface ScenarioHost {
  name: string;
  groups: string[];
  vars: RawDict;
  image?: ImageSpec;
  init?: Init;
  machine?: boolean;
  user?: string;
  extras?: ContainerExtras;
}

/** Tasks, run on every host with the scenario's `become` and `vars`, or a whole playbook. */
export type PhasePlays = { tasks: Raw[] } | Playbook;

/** A file or folder of tests, with further arguments and variables for pytest. */
export interface Testinfra {
  testinfra: string;
  options: string[];
  env?: Record<string, string>;
}

export const SEQUENCE_PHASES = [
  'prepare',
  'converge',
  'idempotence',
  'check',
  'side_effect',
  'verify',
  'cleanup',
] as const;
export type SequencePhase = (typeof SEQUENCE_PHASES)[number];

/** `recreate` replaces the hosts with new ones. A step may name a playbook of its own, or testinfra's tests. */
export interface SequenceEntry {
  step: SequencePhase | 'recreate';
  playbook?: string;
}

/** What the readers of scenario files and of Molecule folders both give. All paths are absolute. */
export interface Scenario {
  name: string;
  /** The scenario file or `molecule.yml`; for a role with no scenario, the role's folder. */
  file: string;
  dir: string;
  /** The role under test. It is applied by itself unless there is a `playbook`. */
  role?: string;
  playbook?: string;
  targets: Target[];
  /** Never empty. */
  hosts: ScenarioHost[];
  /** Hosts of the inventory that get no container. */
  dataHosts?: Pick<ScenarioHost, 'name' | 'groups' | 'vars'>[];
  sidecars?: Sidecar[];
  groups: Inventory['groups'];
  varsDirs: string[];
  network: NetworkMode;
  /** A network of the engine's to join, in place of `network`. */
  existingNetwork?: string;
  /** The account that tasks run as, unless the target or the host names another. */
  user?: string;
  become: boolean;
  gatherFacts: boolean;
  vars: RawDict;
  extraVars: RawDict;
  tags: string[];
  skipTags: string[];
  /** Also skipped on the idempotence run. */
  idempotenceSkipTags: string[];
  /** The versions of ansible-core to test under, or `supported`. Default: the user's own. */
  ansible: string[];
  /** Default: `warn`. */
  deprecations?: DeprecationMode;
  vaultPasswordFile?: string;
  /** The controller's environment. */
  env: Record<string, string>;
  /** Files of roles and collections to install, besides those that the role itself has. */
  requirements: string[];
  /** False leaves all requirements uninstalled. With `try`, one that cannot be installed is only a warning. */
  installDependencies: boolean | 'try';
  /** Variables for the installing alone. */
  installEnv?: Record<string, string>;
  /** A shell line that installs dependencies, on this machine. */
  installCommand?: { command: string; cwd: string; location: Location };
  /** Tags and variables of the environment that only some phases have. */
  byPhase?: Partial<Record<string, { tags?: string[]; env?: Record<string, string> }>>;
  /** Molecule's folder for one run. `isUsed` says that the scenario's own files mention it. */
  ephemeral?: { dir: string; isUsed: boolean };
  /** The controller's working folder. Default: `dir`. */
  cwd?: string;
  /** By section and key, in place of any `ansible.cfg`. */
  ansibleConfig?: Record<string, Record<string, string>>;
  /** As `Project.settingLocations`. */
  settingLocations?: Record<string, Location>;
  prepare?: PhasePlays;
  sideEffect?: PhasePlays;
  verify?: PhasePlays | Testinfra;
  cleanup?: PhasePlays;
  /** Default: each step but `check` once, in the order of SequencePhase. */
  sequence?: SequenceEntry[];
  /** The steps that a Molecule scenario gives a command for kept hosts, such as `converge`. */
  commandSequences?: Partial<Record<string, { steps: string[]; location: Location }>>;
  http: HttpAnswer[];
  inject: (Omit<Injection, 'tasks'> & { task: string; location: Location })[];
  /** What `--engine both` leaves out: globs of paths, and tasks by name or file:line. */
  enginesMayDiffer?: { paths: string[]; tasks: { task: string; location: Location }[] };
  expect: Expectations;
  /** What the reader chose for the user or does not honour. */
  notes: Warning[];
  /** The scenarios that were found with this one and left out. The report of a run lists them. */
  cannotRunBeside?: CannotRun[];
}
