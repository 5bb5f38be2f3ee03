export type { Comparison } from './comparison.js';
export { compareDisks } from './disks.js';
export { type FromAnsible, mapEach } from './noisy-text.js';
export { compareRuns } from './runs.js';
export type { Replacements } from './scrub.js';
export { tempfileNames } from './tempfile-names.js';
