import type { ParityCase } from '../runner/index.js';

/** What the generator needs to know of a package manager. */
export interface BackEnd {
  /** Batches take turns on these. */
  images: ParityCase['image'][];
  /** Run once in a container, before the starting points are made. */
  prepare: string;
  /** Everything that a task can change, as shell patterns. */
  state: string;
  /** Prints what is installed. */
  show: string;
  /** Commands that lead from the bare image to a starting point. */
  starts: Record<string, string>;
  /** A value that stands in a list several times is drawn more often. */
  modules: string[];
  states: (string | undefined)[];
  plainNames: string[];
  otherNames: string[];
  /** Arguments that take the place of `name`. */
  withoutName: Record<string, unknown>[];
  /** Values for each other argument. */
  values: Record<string, unknown[]>;
}
