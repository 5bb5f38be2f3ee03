import type { CoveragePoint, FileCoverage } from '../model/results.js';
import { tally } from './coverage.js';
import type { ReporterFactory } from './reporter.js';
import { oneLine } from './text.js';

/** lcov's block and branch numbers. Tasks and handlers are lines. */
const BRANCHES: Partial<Record<CoveragePoint['kind'], string>> = {
  rescue: '0,0',
  'when-true': '1,0',
  'when-false': '1,1',
};

function record({ file, points }: FileCoverage): string[] {
  const lines = points.filter(({ kind }) => !BRANCHES[kind]);
  const branches = points.filter(({ kind }) => BRANCHES[kind]);
  return [
    'TN:',
    `SF:${oneLine(file)}`,
    ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
    `LF:${lines.length}`,
    `LH:${tally(lines).reached}`,
    ...branches.map(({ kind, line, hits }) => `BRDA:${line},${BRANCHES[kind]},${hits}`),
    `BRF:${branches.length}`,
    `BRH:${tally(branches).reached}`,
    'end_of_record',
  ];
}

export const lcovReporter: ReporterFactory = (output) => ({
  finish({ coverage = [] }) {
    for (const line of coverage.flatMap(record)) output.write(`${line}\n`);
  },
});
