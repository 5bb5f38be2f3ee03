export { compareDisks, type ExecutorDisk } from './disks.js';
export { compareRuns, type ExecutorRuns } from './runs.js';
export type { Replacements } from './scrub.js';
export { tempfileNames } from './tempfile-names.js';
