export { caseFrom, type ParityCase, parseCases } from './case.js';
export { describeDifferences } from './observation.js';
export { ParityRunner } from './runner.js';
