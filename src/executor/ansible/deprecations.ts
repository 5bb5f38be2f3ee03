import type { Location } from '../../model/errors.js';
import { describeDeprecated } from '../deprecations/describe.js';
import { moduleNotices } from '../deprecations/module-notices.js';
import type { RunRequest } from '../executor.js';
import type { DeprecationReport } from './reports.js';

/** Turns what deprecations.py heard into events. */
export function emitDeprecations(
  report: DeprecationReport,
  request: RunRequest,
  locate: (place: Location | null) => Location | undefined,
): void {
  const { hidden, use, place } = report;
  const circumstances = {
    hidden,
    location: locate(place),
    use: use && { ...use, location: locate(use.location ?? null) },
  };
  const met = 'notice' in report ? [report.notice] : moduleNotices(report.stdout, report.module);
  for (const deprecation of met.flatMap((what) => describeDeprecated(what, circumstances))) {
    request.emit({ type: 'deprecation', deprecation });
  }
}
