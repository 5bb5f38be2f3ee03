import type { Location } from './errors.js';
import { startsAt } from './place.js';

/** Makes a task fail in place of running it, once its `when` holds. */
export interface Injection {
  /** The tasks that it applies to, by the line on which each starts, and the column where several do. */
  tasks: Location[];
  message: string;
  rc?: number;
  stderr?: string;
  /** Only the first N attempts on each host fail. Default: all. */
  times?: number;
}

/** Leaves out a task, or only its `notify`. */
export interface Omission extends Pick<Injection, 'tasks'> {
  kind: 'task' | 'notify';
}

export function omittedAt(omission: Omission | undefined, place: Location | undefined): Omission['kind'] | undefined {
  return omission?.tasks.some((task) => startsAt(place, task)) ? omission.kind : undefined;
}

export function injectionAt(injections: Injection[] | undefined, place: Location | undefined): Injection | undefined {
  return injections?.find(({ tasks }) => tasks.some((task) => startsAt(place, task)));
}
