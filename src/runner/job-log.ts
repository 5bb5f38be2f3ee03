import type { Deprecation } from '../model/deprecations.js';
import type { Borrowing, HttpRequestRecord, Warning } from '../model/events.js';
import type { CheckResult, ControllerChange, JobResult, LeftOut, NotApplied, RunResult } from '../model/results.js';

function addOnce<T>(list: T[], seen: Set<string>, item: T): void {
  const key = JSON.stringify(item);
  if (!seen.has(key)) list.push(item);
  seen.add(key);
}

/** What one engine has done in a job so far. It outlives an error, so that the report loses nothing. */
export class JobLog implements Pick<JobResult, 'runs' | 'checks' | 'warnings' | 'borrowed' | 'requests'> {
  readonly runs: RunResult[] = [];
  readonly checks: CheckResult[] = [];
  readonly warnings: Warning[] = [];
  readonly deprecations: Deprecation[] = [];
  readonly borrowed: Borrowing[] = [];
  readonly notApplied: NotApplied[] = [];
  /** Texts that no report may show. */
  readonly toRedact = new Set<string>();
  requests: HttpRequestRecord[] = [];
  kept: string[] = [];
  leftOut: LeftOut[] = [];
  controllerChanges: ControllerChange[] = [];
  resumed: JobResult['resumed'];
  notResumed: string | undefined;
  image: string | undefined;
  ansibleVersion: string | undefined;
  readonly #seen = new Set<string>();

  warn({ message, location }: Warning): void {
    addOnce(this.warnings, this.#seen, { message, location });
  }

  deprecate(deprecation: Deprecation): void {
    addOnce(this.deprecations, this.#seen, deprecation);
  }

  borrow(borrowing: Borrowing): void {
    addOnce(this.borrowed, this.#seen, borrowing);
  }
}
