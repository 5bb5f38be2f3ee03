import { basename, isAbsolute, relative } from 'node:path';
import type { Location } from '../model/errors.js';
import type { TaskIdentity, TaskRecord } from '../model/events.js';
import type { JobError, JobIdentity, JobResult, RunResult } from '../model/results.js';

export function relativePath(from: string, file: string): string {
  return isAbsolute(file) ? relative(from, file) || '.' : file;
}

export function located<T extends { location?: Location | undefined }>(item: T, cwd: string): T {
  return item.location
    ? { ...item, location: { ...item.location, file: relativePath(cwd, item.location.file) } }
    : item;
}

export function locatedError(error: JobError, cwd: string): JobError {
  return { ...located(error, cwd), ...(error.others && { others: error.others.map((other) => located(other, cwd)) }) };
}

export function relativeIdentity<T extends JobIdentity>(job: T, cwd: string): T {
  return {
    ...job,
    scenarioFile: relativePath(cwd, job.scenarioFile),
    ...(job.fault && { fault: located(job.fault, cwd) }),
    ...(job.mutant && { mutant: located(job.mutant, cwd) }),
  };
}

/** The result with relative paths, as reports hold it, so that it reads the same in another checkout. */
export function withRelativePaths(result: JobResult, cwd: string): JobResult {
  const paths = new Map<string, string>();
  const inRoot = <T extends Pick<TaskIdentity, 'file' | 'role'>>(item: T): T => {
    const file = paths.get(item.file) ?? relativePath(result.root, item.file);
    paths.set(item.file, file);
    // A play names the role under test by its path.
    return { ...item, file, ...(item.role && isAbsolute(item.role) && { role: basename(item.role) }) };
  };
  const task = (record: TaskRecord): TaskRecord =>
    inRoot({
      ...record,
      ...(record.blocks && { blocks: record.blocks.map(inRoot) }),
      ...(record.template && { template: inRoot(record.template) }),
    });
  const run = (each: RunResult): RunResult => ({
    ...each,
    tasks: each.tasks.map(task),
    notifiedHandlers: each.notifiedHandlers.map(inRoot),
    ...(each.abort && { abort: located(each.abort, cwd) }),
  });
  return {
    ...relativeIdentity(result, cwd),
    root: relativePath(cwd, result.root),
    runs: result.runs.map(run),
    ...(result.referenceRuns && { referenceRuns: result.referenceRuns.map(run) }),
    ...(result.resumed && { resumed: located(result.resumed, cwd) }),
    ...(result.leftOut && { leftOut: result.leftOut.map((each) => located(each, cwd)) }),
    ...(result.controllerChanges && {
      controllerChanges: result.controllerChanges.map((change) =>
        change.path === undefined ? located(change, cwd) : { path: relativePath(cwd, change.path) },
      ),
    }),
    checks: result.checks.map((check) => ({
      ...located(check, cwd),
      ...(check.evidence && { evidence: check.evidence.map((each) => located(each, cwd)) }),
    })),
    warnings: result.warnings.map((each) => located(each, cwd)),
    ...(result.deprecations && { deprecations: result.deprecations.map((each) => located(each, cwd)) }),
    ...(result.handedOver && { handedOver: located(result.handedOver, cwd) }),
    ...(result.error && { error: locatedError(result.error, cwd) }),
  };
}
