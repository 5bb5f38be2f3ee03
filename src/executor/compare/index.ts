export { compareDisks } from './disks.js';
export { compareRuns } from './runs.js';
export type { Replacements } from './scrub.js';
export { tempfileNames } from './tempfile-names.js';
