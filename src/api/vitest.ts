import './vitest/matchers.js';

export { type ApplyOptions, type RunningTarget as Target, startTarget, type TargetOptions } from './running-target.js';
export type { RolecallMatchers } from './vitest/matchers.js';
export { type ScenarioTestOptions, testScenarios } from './vitest/scenarios.js';
