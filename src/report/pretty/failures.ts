import type { TaskDiff } from '../../model/events.js';
import type { CheckResult, Evidence, JobResult } from '../../model/results.js';
import { checkTitle, judgesRun } from '../check-title.js';
import { isCensored } from '../code-frame.js';
import { diffLines } from '../diff-lines.js';
import { clipLines, jobLabel, oneLine, printable, truncate } from '../text.js';
import { frameLines, problemLines } from './problem.js';
import { badge, indented, paragraphs, type Style, wrapped } from './style.js';

const MOST_LINES = 40;
const MOST_EVIDENCE = 10;
const LONGEST_LINE = 1000;

function textLines(text: string, style: Style): string[] {
  const lines = printable(text).trimEnd().split('\n');
  return style.verbose ? lines : clipLines(lines, MOST_LINES).map((line) => truncate(line, LONGEST_LINE));
}

export function diffBlock(diff: TaskDiff, style: Style): string[] {
  const { colors } = style;
  const paint = { '-': colors.red, '+': colors.green, ' ': colors.dim, '…': colors.dim };
  const changes = diffLines(diff).map(({ sign, text }) =>
    paint[sign](printable(`${sign} ${truncate(text, LONGEST_LINE)}`)),
  );
  const title = [diff.path, diff.item === undefined ? '' : `(item: ${diff.item})`].filter(Boolean).join(' ');
  return [
    ...(title ? [oneLine(title)] : []),
    ...(diff.note ? textLines(diff.note, style) : []),
    ...(style.verbose ? changes : clipLines(changes, MOST_LINES)),
  ];
}

function evidenceLines(evidence: Evidence, result: JobResult, style: Style): string[] {
  const { location, item, text, diffs = [] } = evidence;
  const place = location ? `${style.colors.cyan(oneLine(`${location.file}:${location.line}`))}  ` : '';
  return paragraphs([
    [
      place + oneLine(evidence.title) + (item === undefined ? '' : ` (item: ${oneLine(item)})`),
      ...(location && !isCensored(result, location) ? frameLines(location, style) : []),
    ],
    text ? textLines(text, style) : [],
    ...diffs.map((diff) => diffBlock(diff, style)),
  ]);
}

function labelled(label: string, text: string, style: Style): string[] {
  return textLines(text, style).map((line, index) => (index === 0 ? label : '').padEnd(10) + line);
}

export function checkLines(check: CheckResult, result: JobResult, style: Style): string[] {
  const evidence = check.evidence ?? [];
  const shown = style.verbose ? evidence : evidence.slice(0, MOST_EVIDENCE);
  const comparison = judgesRun(check)
    ? []
    : [
        ...labelled('expected', check.expected, style),
        ...labelled('actual', check.actual, style),
        ...(check.location ? labelled('asked at', `${check.location.file}:${check.location.line}`, style) : []),
      ];
  return paragraphs([
    wrapped(`${badge('failed', style)}  `, `${oneLine(jobLabel(result))} > ${checkTitle(check)}`, style).map(
      style.colors.bold,
    ),
    indented(comparison),
    ...shown.map((each) => indented(evidenceLines(each, result, style))),
    shown.length < evidence.length ? indented([`… and ${evidence.length - shown.length} more; -v shows all`]) : [],
  ]);
}

/** All that went wrong in one job, and the next command to type. */
export function failureLines(result: JobResult, style: Style): string[] {
  const unanswered = new Set(
    result.requests.filter((each) => !each.answered && !each.forwarded).map((each) => `${each.method} ${each.url}`),
  );
  const next = result.kept?.[0] ? `rolecall shell ${result.kept[0]}` : `${result.rerun} --keep`;
  return paragraphs([
    ...result.checks.filter((check) => !check.passed).map((check) => checkLines(check, result, style)),
    result.error ? [`${badge('error', style)}  ${style.colors.bold(oneLine(jobLabel(result)))}`] : [],
    result.error ? indented(problemLines(result.error, style)) : [],
    indented([...unanswered].map((request) => `Nothing answered ${oneLine(request)}; add it under http:`)),
    result.error || result.runs.length === 0 || !result.rerun ? [] : indented([`Look inside:  ${oneLine(next)}`]),
  ]);
}
