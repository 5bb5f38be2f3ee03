export { currentDateTime, dateTimeAt, PyDate, PyDateTime } from './dates.js';
export { strftime } from './strftime.js';
export { strptime } from './strptime.js';
export { PyTimeDelta } from './timedelta.js';
