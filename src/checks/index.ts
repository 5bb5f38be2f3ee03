export { checkExpectations } from './check.js';
export type { CheckContext, CheckedHost } from './context.js';
export type { Expectations } from './expectation.js';
export { type ExpectedRuns, expectedRuns } from './expected-runs.js';
export { type JudgeOptions, judgeDisk, judgeRun, runWarnings } from './judge-run.js';
export { emptyExpectations } from './read-expectations.js';
export { validateExpectations } from './validate.js';
