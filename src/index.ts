export type { EngineName } from './engine/engine.js';
export type {
  BlockFrame,
  Borrowing,
  EngineEvent,
  Recap,
  TaskDiff,
  TaskIdentity,
  TaskRecord,
  TaskStatus,
  Warning,
} from './engine/events.js';
export {
  EnvironmentError,
  EXIT_CODES,
  InputError,
  InterruptedError,
  type Location,
  RolecallError,
  UnsupportedError,
} from './errors.js';
export { type CompareOptions, compareWithRef } from './harness/compare/index.js';
export { type ApplyOptions, startTarget, type Target, type TargetOptions } from './harness/live-target.js';
export { type LoadOptions, loadScenarios } from './harness/load.js';
export type { PlanOptions, RunOptions } from './harness/options.js';
export { type PreflightOptions, preflight } from './harness/preflight/index.js';
export { runScenarios } from './harness/run.js';
export { exitCodeOf } from './report/verdict.js';
export type {
  CheckResult,
  CoveragePoint,
  Difference,
  Evidence,
  FileCoverage,
  HarnessEvent,
  JobError,
  JobIdentity,
  JobResult,
  Phase,
  Report,
  RunResult,
} from './results.js';
export type { Scenario } from './scenario/scenario.js';
