import type { CoveragePoint, Report } from '../../model/results.js';
import { coveragePercent, tally } from '../coverage.js';
import { oneLine } from '../text.js';
import { indented, type Style } from './style.js';

const GROUPS: Record<string, CoveragePoint['kind'][]> = {
  tasks: ['task'],
  handlers: ['handler'],
  rescues: ['rescue'],
  'sides of when': ['when-true', 'when-false'],
};

const MISSES: Record<CoveragePoint['kind'], string> = {
  task: 'never ran',
  handler: 'handler never ran',
  rescue: 'rescue never ran',
  'when-true': 'when never true',
  'when-false': 'when never false',
};

export function coverageLines({ coverage, minCoverage, results }: Report, { colors }: Style): string[] {
  if (!coverage || results.every(({ runs }) => runs.length === 0)) return [];
  const points = coverage.flatMap((file) => file.points);
  const tallies = Object.entries(GROUPS).map(([title, kinds]) => {
    const { reached, total } = tally(points.filter((point) => kinds.includes(point.kind)));
    return `${title} ${reached}/${total}`;
  });
  const missed = coverage.flatMap(({ file, points }) => {
    const misses = points.filter((point) => point.hits === 0);
    const lines = misses.map(
      ({ kind, line, name }) =>
        `${colors.cyan(oneLine(`${file}:${line}`))}  ${colors.yellow(MISSES[kind])}  ${oneLine(name)}`,
    );
    return indented(lines);
  });
  const percent = coveragePercent(coverage);
  const tooLow = minCoverage !== undefined && percent < minCoverage;
  return [
    `${colors.bold(`Coverage ${percent}%`)}  ${tallies.join(', ')}`,
    ...missed,
    ...(tooLow ? [colors.red(`FAIL  coverage ${percent}% is below --min-coverage ${minCoverage}`)] : []),
  ];
}
