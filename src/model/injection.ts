import type { Location } from './errors.js';

/** Makes a task fail in place of running it, once its `when` holds. */
export interface Injection {
  /** The tasks that it applies to, by the line on which each starts. */
  tasks: Location[];
  message: string;
  rc?: number;
  stderr?: string;
  /** Only the first N attempts on each host fail. Default: all. */
  times?: number;
}
