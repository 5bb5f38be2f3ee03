export { currentDateTime, dateTimeAt, PyDate } from './dates.js';
export { strftime } from './strftime.js';
export { strptime } from './strptime.js';
