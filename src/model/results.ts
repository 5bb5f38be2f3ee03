import type { ErrorKind, Location } from './errors.js';
import type {
  Borrowing,
  ExecutorEvent,
  ExecutorName,
  RunOutcome,
  TaskDiff,
  TaskIdentity,
  TaskRecord,
  Warning,
} from './events.js';
import type { HttpRequestRecord } from './target.js';

export const REPORT_VERSION = 1;

/**
 * `baseline` is the role at an earlier git ref; `recovery` is the clean run after one with injected faults; `check` is
 * the run in check mode.
 */
export type Phase =
  'prepare' | 'baseline' | 'converge' | 'recovery' | 'idempotence' | 'check' | 'side_effect' | 'verify' | 'cleanup';

export interface RunResult extends RunOutcome {
  phase: Phase;
  tasks: TaskRecord[];
  /** Each handler that was notified, whether or not it ran. */
  notifiedHandlers: TaskIdentity[];
  /** An earlier run's record: the container started from the image that it left. */
  cached?: boolean;
  durationMs: number;
}

/** A task or place that a failed check points at. */
export interface Evidence {
  title: string;
  location?: Location | undefined;
  /** The loop item's label. */
  item?: string;
  /** A failure's message and output, or a unit's journal. */
  text?: string;
  diffs?: TaskDiff[];
}

export interface CheckResult {
  /** `converge`, `idempotent`, `recap`, `package`, `command`, `symlink`, `file`, `block`, `task`, ... */
  kind: string;
  subject: string;
  passed: boolean;
  expected: string;
  actual: string;
  /** Only in a scenario with several hosts. */
  host?: string;
  /** Its `when` was false. */
  skipped?: boolean;
  /** Where the scenario asks for it. */
  location?: Location | undefined;
  evidence?: Evidence[];
}

/** The subjects of the checks of kind `fault`. */
export const FAULT_QUESTIONS = ['rescue completed', 'always ran', 'rerun converged'] as const;

/** One way in which a role differs from what it was at a git ref. */
export interface Difference {
  area: 'default' | 'option' | 'package' | 'user' | 'group' | 'service' | 'file' | 'link';
  subject: string;
  /** `left behind` is what an upgraded host still has and a fresh one never gets. */
  change: 'added' | 'removed' | 'renamed' | 'changed' | 'left behind';
  detail: string;
  /** Only in a scenario with several hosts. */
  host?: string;
  diff?: TaskDiff;
}

export interface JobError {
  kind: ErrorKind;
  message: string;
  location?: Location | undefined;
  fix?: string | undefined;
}

/** What tells one job of a plan from the others. */
export interface JobIdentity {
  scenario: string;
  scenarioFile: string;
  target: string;
  engine: ExecutorName | 'both';
  /** The ansible-core version that was asked for. */
  ansible?: string;
  /** Under `--faults`, the task that is made to fail. */
  fault?: { task: string; block: string; location: Location };
}

/**
 * In reports, `file` of a task or block is relative to `root`. Every other path, each `location` included, is relative
 * to the folder that Rolecall ran in.
 */
export interface JobResult extends JobIdentity {
  status: 'passed' | 'failed' | 'error';
  /** The role's folder, or the playbook's. */
  root: string;
  image?: string;
  /** The version of the real Ansible that ran. */
  ansibleVersion?: string;
  runs: RunResult[];
  /** Under `--engine both`, real Ansible's runs; `runs` holds the embedded executor's. */
  referenceRuns?: RunResult[];
  checks: CheckResult[];
  warnings: Warning[];
  borrowed: Borrowing[];
  /** Why the job went to real Ansible. */
  handedOver?: Warning;
  requests: HttpRequestRecord[];
  /** From `rolecall compare`. */
  comparison?: { ref: string; commit: string; differences: Difference[] };
  error?: JobError;
  /** Names of the containers left running by `--keep`. */
  kept?: string[];
  /** From `rolecall merge`: it stands for a job or a shard that no report held. */
  missing?: 'job' | 'shard';
  /** The command that runs this job alone. */
  rerun: string;
  startedAt: number;
  durationMs: number;
}

export interface CoveragePoint {
  kind: 'task' | 'handler' | 'rescue' | 'when-true' | 'when-false';
  name: string;
  line: number;
  endLine: number;
  hits: number;
}

export interface FileCoverage {
  file: string;
  points: CoveragePoint[];
}

export interface Report {
  version: typeof REPORT_VERSION;
  passed: boolean;
  results: JobResult[];
  coverage?: FileCoverage[];
  /** The percentage that `--min-coverage` asked for. */
  minCoverage?: number;
  interrupted?: boolean;
  /** Jobs that never started, after `--bail`, a signal or a bad file. */
  notRun?: number;
  /** The parts of a plan that it holds. `plan` is a digest of the whole plan, the same in each of its shards. */
  shards?: { index: number; total: number; plan: string }[];
  durationMs: number;
}

/** `job` is an index into the plan's jobs. */
export type HarnessEvent =
  | { type: 'plan'; jobs: JobIdentity[] }
  | { type: 'job-start'; job: number }
  | { type: 'progress'; job: number; message: string }
  | { type: 'phase-start'; job: number; phase: Phase }
  | { type: 'engine'; job: number; event: ExecutorEvent }
  | { type: 'job-end'; job: number; result: JobResult };
