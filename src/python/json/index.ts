export { dumpJson } from './dump.js';
export { JsonError, parseJson } from './parse.js';
