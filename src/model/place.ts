import type { Location } from './errors.js';

/** Whether a task or block starts at this place. With no column there, the line decides. */
export function startsAt(start: Location | undefined, { file, line, column }: Location): boolean {
  return start?.file === file && start.line === line && (column === undefined || start.column === column);
}
