export { compareDisks, type EngineDisk } from './disks.js';
export { compareRuns, type EngineRuns } from './runs.js';
export type { Replacements } from './scrub.js';
export { tempfileNames } from './tempfile-names.js';
