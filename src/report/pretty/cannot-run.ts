import { cannotRunLines } from '../../model/cannot-run.js';
import type { Report } from '../../model/results.js';
import { counted, oneLine } from '../text.js';
import { indented, type Style } from './style.js';

export function cannotRunCount({ cannotRun = [] }: Pick<Report, 'cannotRun'>): string[] {
  return cannotRun.length > 0 ? [`${counted(cannotRun.length, 'scenario')} left out`] : [];
}

export function cannotRunSection({ cannotRun = [] }: Pick<Report, 'cannotRun'>, { colors }: Style): string[] {
  if (cannotRun.length === 0) return [];
  const lines = cannotRunLines(cannotRun).map((line) => (line.startsWith('  ') ? '  ' : '') + oneLine(line.trim()));
  return [colors.yellow('Left out, since they cannot run here:'), ...indented(lines)];
}
