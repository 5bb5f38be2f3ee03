import type { HarnessEvent, Report } from '../model/results.js';

export interface ReporterOutput {
  write(text: string): void;
  /** Set on a terminal. */
  columns?: number | undefined;
  rows?: number | undefined;
  color: boolean;
  verbose: boolean;
}

/** `finish` must be enough by itself: `rolecall merge` has a report and no events. */
export interface Reporter {
  event?(event: HarnessEvent): void;
  finish(report: Report): void | Promise<void>;
}

export type ReporterFactory = (output: ReporterOutput) => Reporter;
