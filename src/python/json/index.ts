export { type DumpJsonOptions, dumpJson } from './dump.js';
export { JsonError, parseJson } from './parse.js';
