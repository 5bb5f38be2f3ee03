export type { DeprecationMode } from '../model/deprecation-modes.js';
export type { Deprecation } from '../model/deprecations.js';
export {
  EnvironmentError,
  EXIT_CODES,
  InputError,
  InterruptedError,
  type Location,
  RolecallError,
  UnsupportedError,
} from '../model/errors.js';
export type {
  BlockFrame,
  Borrowing,
  ExecutorEvent as EngineEvent,
  ExecutorName as EngineName,
  Recap,
  TaskDiff,
  TaskIdentity,
  TaskRecord,
  TaskStatus,
  Warning,
} from '../model/events.js';
export type {
  CannotRun,
  CheckResult,
  ControllerChange,
  CoveragePoint,
  Difference,
  Evidence,
  FileCoverage,
  HarnessEvent,
  JobError,
  JobIdentity,
  JobResult,
  LeftOut,
  Phase,
  Report,
  RunResult,
} from '../model/results.js';
export { exitCodeOf } from '../report/verdict.js';
export type { PlanOptions, RunOptions } from '../runner/options.js';
export { runScenarios } from '../runner/run-scenarios.js';
export { type LoadOptions, loadScenarios } from '../scenario/load-all.js';
export type { Scenario } from '../scenario/scenario.js';
export { type CompareOptions, compareWithRef } from '../workflows/compare/index.js';
export { type PreflightOptions, preflight } from '../workflows/preflight/index.js';
export { type ApplyOptions, type RunningTarget as Target, startTarget, type TargetOptions } from './running-target.js';
