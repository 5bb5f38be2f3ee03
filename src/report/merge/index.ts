import { InputError } from '../../model/errors.js';
import { REPORT_VERSION } from '../../model/report-format.js';
import type { FileCoverage, Report } from '../../model/results.js';
import { mergeCoverage } from '../coverage.js';
import { jobLabel } from '../text.js';
import { withVerdict } from '../verdict.js';
import type { PlannedEntry } from './matrix-schema.js';
import { jobKey, missingResults } from './missing.js';
import type { ReportFile } from './read.js';

export interface MergeOptions {
  /** In place of the highest that the reports were run with. */
  minCoverage?: number | undefined;
  minMutationScore?: number | undefined;
  /** Something is going to show coverage, so it must be there. */
  needsCoverage?: boolean | undefined;
  /** The entries that `rolecall matrix` gave, each of which must have a result. */
  planned?: PlannedEntry[] | undefined;
}

function refuseDuplicates(parts: ReportFile[]): void {
  const holders = new Map<string, ReportFile>();
  for (const part of parts) {
    for (const result of part.report.results.filter(({ missing }) => !missing)) {
      const holder = holders.get(jobKey(result)) ?? part;
      holders.set(jobKey(result), holder);
      if (holder === part) continue;
      throw new InputError(`Both ${holder.file} and ${part.file} hold the job "${jobLabel(result)}".`, {
        fix: 'Give each report once, and leave out those of earlier runs and merges.',
      });
    }
  }
}

function requireCoverage(parts: ReportFile[]): void {
  const bare = parts.find(({ report }) => !report.coverage);
  if (bare) throw new InputError(`${bare.file} holds no coverage.`, { fix: 'Run every job with --coverage.' });
}

function joinCoverage(files: FileCoverage[]): FileCoverage[] {
  const originals = new Map(files.toReversed().map((each) => [each.file, each]));
  return mergeCoverage(files).map((merged) => ({ ...originals.get(merged.file), ...merged }));
}

/** One report of all the jobs, judged afresh. Fields of a later release are kept; the first report's value wins. */
export function mergeReports(parts: ReportFile[], options: MergeOptions = {}): Report {
  refuseDuplicates(parts);
  const reports = parts.map(({ report }) => report);
  const minima = reports.flatMap((report) => report.minCoverage ?? []);
  const minCoverage = options.minCoverage ?? (minima.length > 0 ? Math.max(...minima) : undefined);
  if (minCoverage !== undefined || options.needsCoverage) requireCoverage(parts);

  const results = reports.flatMap((report) => report.results);
  const scores = reports.flatMap((report) => report.minMutationScore ?? []);
  const minMutationScore = options.minMutationScore ?? (scores.length > 0 ? Math.max(...scores) : undefined);
  if (options.minMutationScore !== undefined && !results.some(({ mutant }) => mutant))
    throw new InputError('The reports hold no mutants.', { fix: 'Run the jobs with --mutate.' });
  const shards = reports.flatMap((report) => report.shards ?? []);
  const notRun = reports.reduce((sum, report) => sum + (report.notRun ?? 0), 0);
  const leftOut = new Map(reports.flatMap((report) => report.cannotRun ?? []).map((one) => [one.scenarioFile, one]));
  const cannotRun = [...leftOut.values()].filter((one) =>
    results.every((job) => job.scenarioFile !== one.scenarioFile),
  );
  const {
    passed: _ofOnePart,
    cannotRun: _leftOutOfOne,
    ...carried
  } = Object.fromEntries(reports.toReversed().flatMap(Object.entries)) as Report;
  return withVerdict({
    ...carried,
    version: REPORT_VERSION,
    results: [...results.filter(({ missing }) => !missing), ...missingResults(results, shards, options.planned ?? [])],
    ...(carried.coverage && { coverage: joinCoverage(reports.flatMap((report) => report.coverage ?? [])) }),
    ...(minCoverage !== undefined && { minCoverage }),
    ...(minMutationScore !== undefined && { minMutationScore }),
    ...(reports.some((report) => report.interrupted) && { interrupted: true }),
    ...(notRun > 0 && { notRun }),
    ...(cannotRun.length > 0 && { cannotRun }),
    ...(shards.length > 0 && { shards }),
    // The parts ran side by side.
    durationMs: Math.max(...reports.map((report) => report.durationMs)),
  });
}
