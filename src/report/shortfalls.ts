import type { Report } from '../model/results.js';
import { coveragePercent } from './coverage.js';
import { missesMutationScore } from './mutation.js';
import { counted } from './text.js';

export interface Shortfall {
  kind: 'interrupted' | 'incomplete' | 'coverage' | 'mutation';
  message: string;
}

/** What keeps a report from passing that is no one job's doing. */
export function shortfallsOf(report: Report): Shortfall[] {
  const { interrupted, notRun, coverage, minCoverage = 0, mutationScore, minMutationScore } = report;
  const found: Shortfall[] = [];
  const percent = coveragePercent(coverage ?? []);
  if (interrupted) found.push({ kind: 'interrupted', message: 'The run was interrupted.' });
  if (notRun) found.push({ kind: 'incomplete', message: `${counted(notRun, 'job')} never started.` });
  if (percent < minCoverage) {
    found.push({ kind: 'coverage', message: `Coverage ${percent}% is below --min-coverage ${minCoverage}.` });
  }
  if (missesMutationScore(report)) {
    const message = `The mutation score ${mutationScore}% is below --min-mutation-score ${minMutationScore}.`;
    found.push({ kind: 'mutation', message });
  }
  return found;
}
