export { type DumpJsonOptions, dumpJson } from './json/dump.js';
export { JsonError, parseJson } from './json/parse.js';
