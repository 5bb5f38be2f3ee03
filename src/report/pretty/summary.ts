import type { JobResult, Report } from '../../model/results.js';
import { matrixOf } from '../matrix.js';
import { countJobs } from '../plain.js';
import { formatDuration, oneLine, truncate } from '../text.js';
import { cannotRunCount } from './cannot-run.js';
import { badge, type Style, table } from './style.js';

const WIDEST_NAME = 80;

/** Scenarios by targets. Columns that do not fit the terminal go on in another table below. */
export function matrixLines(results: JobResult[], style: Style): string[] {
  const { columns, rows } = matrixOf(results);
  const names = rows.map((row) => truncate(oneLine(row.scenario), Math.min(WIDEST_NAME, style.width / 2)));
  const room = style.width - Math.max(0, ...names.map((name) => name.length));
  const pages: number[][] = [];
  let used = Number.POSITIVE_INFINITY;
  columns.forEach((column, index) => {
    const width = Math.max(column.length, 'ERROR'.length) + 2;
    if (pages.length === 0 || used + width > room) {
      pages.push([]);
      used = 0;
    }
    pages.at(-1)?.push(index);
    used += width;
  });
  const cell = (result: JobResult | undefined): string =>
    result ? badge(result.status, style) : style.colors.dim('-');
  return pages.flatMap((page) =>
    table([
      ['', ...page.map((index) => style.colors.bold(oneLine(columns[index] ?? '')))],
      ...rows.map((row, at) => [names[at] ?? '', ...page.map((index) => cell(row.cells[index]))]),
    ]),
  );
}

export function totalsLine(report: Report, { colors }: Style): string {
  const count = (status: JobResult['status']): number => countJobs(report.results, status);
  const parts = [
    `${count('passed')} passed`,
    `${count('failed')} failed`,
    ...(count('error') > 0 ? [`${count('error')} stopped by an error`] : []),
    ...(report.notRun ? [`${report.notRun} not run`] : []),
    ...cannotRunCount(report),
  ];
  const text = `${report.interrupted ? 'Interrupted: ' : ''}${parts.join(', ')} in ${formatDuration(report.durationMs)}`;
  return colors.bold(report.passed ? colors.green(text) : colors.red(text));
}
