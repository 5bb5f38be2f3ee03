import './vitest/matchers.js';

export { type ApplyOptions, startTarget, type Target, type TargetOptions } from './harness/live-target.js';
export type { RolecallMatchers } from './vitest/matchers.js';
export { type ScenarioTestOptions, testScenarios } from './vitest/scenarios.js';
