// The report. Each schema gives a type, and checks that part of a report that is read back.

import * as z from 'zod';
import { deprecation } from './deprecations.js';
import type { ErrorKind } from './errors.js';
import {
  borrowing,
  type ExecutorEvent,
  type ExecutorName,
  httpRequestRecord,
  runOutcome,
  taskDiff,
  taskIdentity,
  taskRecord,
  warning,
} from './events.js';
import { count, location, milliseconds, optionalFlag, optionalText, shownName, text } from './fields.js';
import { REPORT_VERSION } from './report-format.js';

/**
 * `baseline` is the role at an earlier git ref; `recovery` is the clean run after one with injected faults; `check` is
 * the run in check mode.
 */
export type Phase =
  'prepare' | 'baseline' | 'converge' | 'recovery' | 'idempotence' | 'check' | 'side_effect' | 'verify' | 'cleanup';

const runResult = runOutcome.extend({
  phase: shownName<Phase>(),
  tasks: z.array(taskRecord),
  /** Each handler that was notified, whether or not it ran. */
  notifiedHandlers: z.array(taskIdentity),
  /** An earlier run's record: the container started from the image that it left. */
  cached: optionalFlag,
  durationMs: milliseconds,
});
export interface RunResult extends z.infer<typeof runResult> {}

const evidence = z.object({
  title: text,
  location: location.optional(),
  /** The loop item's label. */
  item: optionalText,
  /** A failure's message and output, or a unit's journal. */
  text: optionalText,
  diffs: z.array(taskDiff).exactOptional(),
});
/** A task or place that a failed check points at. */
export interface Evidence extends z.infer<typeof evidence> {}

const checkResult = z.object({
  /** `converge`, `idempotent`, `recap`, `package`, `command`, `symlink`, `file`, `block`, `task`, ... */
  kind: text,
  subject: text,
  passed: z.boolean(),
  expected: text,
  actual: text,
  /** Only in a scenario with several hosts. */
  host: optionalText,
  /** Its `when` was false. */
  skipped: optionalFlag,
  /** Where the scenario asks for it. */
  location: location.optional(),
  evidence: z.array(evidence).exactOptional(),
});
export interface CheckResult extends z.infer<typeof checkResult> {}

const difference = z.object({
  area: shownName<'default' | 'option' | 'package' | 'user' | 'group' | 'service' | 'file' | 'link'>(),
  subject: text,
  /** `left behind` is what an upgraded host still has and a fresh one never gets. */
  change: z.enum(['added', 'removed', 'renamed', 'changed', 'left behind']),
  detail: text,
  /** Only in a scenario with several hosts. */
  host: optionalText,
  diff: taskDiff.exactOptional(),
});
/** One way in which a role differs from what it was at a git ref. */
export interface Difference extends z.infer<typeof difference> {}

const leftOut = z.object({
  /** Which part, in words and without its values: `result.fingerprint`, `the order of lines 2 to 5`. */
  what: text,
  /** It differs between runs of Ansible too; it depends on two tasks' sharing a second; or the scenario names it. */
  reason: shownName<'varies' | 'clock' | 'scenario'>(),
  /** A file of the container. Without it, the entry is about a task. */
  path: optionalText,
  task: optionalText,
  location: location.exactOptional(),
  phase: shownName<Phase>().exactOptional(),
  host: optionalText,
});
/** A difference between the executors that `--engine both` did not count. */
export interface LeftOut extends z.infer<typeof leftOut> {}

const controllerChange = z.object({ path: optionalText, task: optionalText, location: location.exactOptional() });
/** A file of this machine that changed during Ansible's first run, or a task that changed something unnamed here. */
export interface ControllerChange extends z.infer<typeof controllerChange> {}

const notApplied = z.object({
  /** A host-wide sysctl; a program's tuning of the clock; or the sandboxes of units, in a plain container. */
  kind: shownName<'sysctl' | 'clock' | 'sandbox'>(),
  name: text,
  value: optionalText,
  /** Only in a scenario with several hosts. */
  host: optionalText,
});
/** Something that seemed to work in the container, and had no effect. */
export interface NotApplied extends z.infer<typeof notApplied> {}

const jobError = warning.extend({
  kind: z.enum(['input', 'unsupported', 'environment', 'interrupted'] satisfies ErrorKind[]),
  fix: text.optional(),
  /** Further mistakes that were found with it. */
  others: z.array(warning.extend({ fix: text.optional() })).exactOptional(),
});
export interface JobError extends z.infer<typeof jobError> {}

const jobIdentity = z.object({
  scenario: text,
  scenarioFile: text,
  target: text,
  engine: shownName<ExecutorName | 'both'>(),
  /** The ansible-core version that was asked for. */
  ansible: optionalText,
  /** Under `--faults`, the task that is made to fail. */
  fault: z.object({ task: text, block: text, location }).exactOptional(),
  /** Under `--mutate`, the task that is left out, or whose `notify` is. */
  mutant: z.object({ kind: shownName<'task' | 'notify'>(), task: text, location }).exactOptional(),
});
/** What tells one job of a plan from the others. */
export interface JobIdentity extends z.infer<typeof jobIdentity> {}

const mutantOutcome = z.object({
  /** `idle` is for a task that changed or notified nothing in the first run, so that there was nothing to leave out. */
  status: shownName<'caught' | 'survived' | 'idle'>(),
  /** The check that failed. */
  caughtBy: optionalText,
  /** A line for `expect` that would catch it. */
  suggestion: optionalText,
});

const jobResult = jobIdentity.extend({
  status: z.enum(['passed', 'failed', 'error']),
  /** The role's folder, or the playbook's. */
  root: text,
  image: optionalText,
  /** The ansible-core that the verdict is about, such as `2.22`. */
  follows: optionalText,
  /** What was done about a version that the embedded executor does not follow. */
  followsNote: optionalText,
  /** The version of the real Ansible that ran. */
  ansibleVersion: optionalText,
  runs: z.array(runResult),
  /** The job went on from a checkpoint, at this task. With no `task`, the checkpoint stood for the whole phase. */
  resumed: z
    .object({ phase: shownName<Phase>(), task: optionalText, location: location.exactOptional() })
    .exactOptional(),
  /** Why `--resume` did not start from a later point. */
  notResumed: optionalText,
  mutantOutcome: mutantOutcome.exactOptional(),
  /** Under `--engine both`, real Ansible's runs; `runs` holds the embedded executor's. */
  referenceRuns: z.array(runResult).exactOptional(),
  /** Under `--engine both`, the differences that did not count. */
  leftOut: z.array(leftOut).exactOptional(),
  /** Under `--engine both`, what the later runs saw of the first on this machine. */
  controllerChanges: z.array(controllerChange).exactOptional(),
  /** Absent when there is nothing. */
  notApplied: z.array(notApplied).exactOptional(),
  checks: z.array(checkResult),
  warnings: z.array(warning),
  /** Absent when there are none, and under `--deprecations off`. */
  deprecations: z.array(deprecation).exactOptional(),
  borrowed: z.array(borrowing),
  /** Why the job went to real Ansible. */
  handedOver: warning.exactOptional(),
  requests: z.array(httpRequestRecord),
  /** From `rolecall compare`. */
  comparison: z.object({ ref: text, commit: text, differences: z.array(difference) }).exactOptional(),
  error: jobError.exactOptional(),
  /** Names of the containers left running by `--keep`. */
  kept: z.array(text).exactOptional(),
  /** From `rolecall merge`: it stands for a job or a shard that no report held. */
  missing: shownName<'job' | 'shard'>().exactOptional(),
  /** The command that runs this job alone. */
  rerun: text,
  startedAt: milliseconds,
  durationMs: milliseconds,
});
/**
 * In reports, `file` of a task or block is relative to `root`. Every other path, each `location` included, is relative
 * to the folder that Rolecall ran in.
 */
export interface JobResult extends z.infer<typeof jobResult> {}

const coveragePoint = z.object({
  kind: z.enum(['task', 'handler', 'rescue', 'when-true', 'when-false']),
  name: text,
  line: count,
  endLine: count,
  hits: count,
});
export interface CoveragePoint extends z.infer<typeof coveragePoint> {}

const fileCoverage = z.object({ file: text, points: z.array(coveragePoint) });
export interface FileCoverage extends z.infer<typeof fileCoverage> {}

const cannotRun = warning.extend({ scenario: text, scenarioFile: text, fix: text.optional() });
/** A Molecule scenario that was left out, with the reason. */
export interface CannotRun extends z.infer<typeof cannotRun> {}

export const reportSchema = z.object({
  version: z.literal(REPORT_VERSION),
  passed: z.boolean(),
  results: z.array(jobResult),
  coverage: z.array(fileCoverage).exactOptional(),
  /** The percentage that `--min-coverage` asked for. */
  minCoverage: z.number().min(0).max(100).exactOptional(),
  /** The percentage of mutants that were caught, and the one that `--min-mutation-score` asked for. */
  mutationScore: z.number().min(0).max(100).exactOptional(),
  minMutationScore: z.number().min(0).max(100).exactOptional(),
  interrupted: optionalFlag,
  /** Jobs that never started, after `--bail`, a signal or a bad file. */
  notRun: count.exactOptional(),
  cannotRun: z.array(cannotRun).exactOptional(),
  /** The parts of a plan that it holds. `plan` is a digest of the whole plan, the same in each of its shards. */
  shards: z.array(z.object({ index: z.int().positive(), total: z.int().positive(), plan: text })).exactOptional(),
  durationMs: milliseconds,
});
export interface Report extends z.infer<typeof reportSchema> {}

/** `job` is an index into the plan's jobs. */
export type HarnessEvent =
  | { type: 'plan'; jobs: JobIdentity[] }
  | { type: 'job-start'; job: number }
  | { type: 'progress'; job: number; message: string }
  | { type: 'phase-start'; job: number; phase: Phase }
  | { type: 'engine'; job: number; event: ExecutorEvent }
  | { type: 'job-end'; job: number; result: JobResult };
