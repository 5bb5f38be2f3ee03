import { FAULT_QUESTIONS } from '../../model/report-format.js';
import type { JobResult, Report } from '../../model/results.js';
import { coveragePercent } from '../coverage.js';
import { deprecationLines } from '../deprecations.js';
import { followsLines } from '../follows.js';
import { matrixOf } from '../matrix.js';
import { faultAnswers, jobsToExplain, PLAIN } from '../plain.js';
import { cannotRunSection } from '../pretty/cannot-run.js';
import { coverageLines } from '../pretty/coverage.js';
import { differenceLines } from '../pretty/differences.js';
import { failureLines } from '../pretty/failures.js';
import { mutationLines } from '../pretty/mutation.js';
import { noteLines } from '../pretty/notes.js';
import { totalsLine } from '../pretty/summary.js';
import { resumedText } from '../resumed.js';
import { shortfallsOf } from '../shortfalls.js';
import { clipLines, counted, formatDuration, jobLabel, variantLabel } from '../text.js';
import { fenced, folded, inline, table } from './markdown.js';

/** GitHub drops the whole of a step's summary past 1 MiB. */
const MOST_BYTES = 900_000;
const MOST_LINES = 200;

const MARKS = { passed: '✅', failed: '❌', error: '⚠️' };

function cell(result: JobResult | undefined): string {
  if (!result) return '';
  if (result.missing) return `${MARKS.error} missing`;
  return `${MARKS[result.status]} ${result.status} ${formatDuration(result.durationMs)}`;
}

function matrixBlocks(results: JobResult[]): string[] {
  const { columns, rows } = matrixOf(results);
  const cells = rows.map((row) => [inline(row.scenario), ...row.cells.map(cell)]);
  return rows.length > 0 ? [table(['Scenario', ...columns.map(inline)], cells)] : [];
}

function faultBlocks(results: JobResult[]): string[] {
  const rows = results
    .filter(({ fault }) => fault)
    .map((result) => [
      ...[result.scenario, variantLabel(result), result.fault?.task ?? ''].map(inline),
      ...faultAnswers(result).map(({ text, check }) =>
        check ? `${MARKS[check.passed ? 'passed' : 'failed']} ${text}` : inline(text),
      ),
    ]);
  return rows.length > 0
    ? [`### Faults\n\n${table(['Scenario', 'Target', 'Failed task', ...FAULT_QUESTIONS], rows)}`]
    : [];
}

function failureBlock(result: JobResult): string {
  const lines = clipLines(failureLines(result, PLAIN), MOST_LINES);
  return `### ${MARKS[result.status]} ${inline(jobLabel(result))}\n\n${fenced(lines)}`;
}

function foldedBlocks(report: Report): string[] {
  const sections: [string, string[]][] = [
    ['Scenarios left out', cannotRunSection(report, PLAIN)],
    ['Differences', differenceLines(report.results, PLAIN)],
    [`Coverage ${coveragePercent(report.coverage ?? [])}%`, coverageLines(report, PLAIN)],
    [`Mutation score ${report.mutationScore}%`, mutationLines(report.results, PLAIN)],
    ['Deprecations', deprecationLines(report.results, { ...PLAIN, verbose: true })],
    ['Warnings and notes', noteLines(report.results, PLAIN)],
  ];
  return sections.flatMap(([title, lines]) => (lines.length > 0 ? folded(title, clipLines(lines, MOST_LINES)) : []));
}

/** The Markdown for GITHUB_STEP_SUMMARY. */
export function stepSummary(report: Report): string {
  const blocks = [
    `## ${MARKS[report.passed ? 'passed' : 'failed']} Rolecall: ${totalsLine(report, PLAIN)}`,
    ...followsLines(report.results).map(inline),
    ...report.results.flatMap((result) => {
      const resumed = !result.mutant && resumedText(result);
      return resumed ? inline(`${jobLabel(result)} ${resumed}.`) : [];
    }),
    ...shortfallsOf(report).map(({ message }) => `**${message}**`),
    ...matrixBlocks(report.results),
    ...faultBlocks(report.results),
    ...jobsToExplain(report.results).map(failureBlock),
    ...foldedBlocks(report),
  ];
  let bytes = 0;
  const kept = blocks.filter((block) => {
    const size = Buffer.byteLength(block) + 2;
    if (bytes + size > MOST_BYTES) return false;
    bytes += size;
    return true;
  });
  const omitted = blocks.length - kept.length;
  if (omitted > 0) kept.push(`${counted(omitted, 'section')} did not fit here. The log has them.`);
  return `\n${kept.join('\n\n')}\n`;
}
