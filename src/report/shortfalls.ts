import type { Report } from '../model/results.js';
import { coveragePercent } from './coverage.js';
import { counted } from './text.js';

export interface Shortfall {
  kind: 'interrupted' | 'incomplete' | 'coverage';
  message: string;
}

/** What keeps a report from passing that is no one job's doing. */
export function shortfallsOf({ interrupted, notRun, coverage, minCoverage = 0 }: Report): Shortfall[] {
  const found: Shortfall[] = [];
  const percent = coveragePercent(coverage ?? []);
  if (interrupted) found.push({ kind: 'interrupted', message: 'The run was interrupted.' });
  if (notRun) found.push({ kind: 'incomplete', message: `${counted(notRun, 'job')} never started.` });
  if (percent < minCoverage) {
    found.push({ kind: 'coverage', message: `Coverage ${percent}% is below --min-coverage ${minCoverage}.` });
  }
  return found;
}
