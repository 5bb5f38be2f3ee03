export { checkAfterReboot } from './after-reboot.js';
export { checkExpectations } from './check.js';
export type { CheckContext } from './context.js';

export { expectedRuns } from './expected-runs.js';
export { type JudgeOptions, judgeDisk, judgeRun, runWarnings } from './judge-run.js';
export { emptyExpectations } from './read-expectations.js';
export { judgeRoleRan } from './role-ran.js';
export { type ServiceWatch, watchServices } from './stable-services.js';
export { validateExpectations } from './validate.js';
