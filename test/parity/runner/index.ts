export { caseFrom, type ParityCase, parseCases } from './case.js';
export { describeDifferences, type Observation } from './observation.js';
export { ParityRunner } from './runner.js';
