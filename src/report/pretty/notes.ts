import type { JobResult } from '../../model/results.js';
import { oneLine } from '../text.js';
import { bothEnginesNotes } from './left-out.js';
import { notAppliedNotes } from './not-applied.js';
import { problemHeadline } from './problem.js';
import { type Style, wrapped } from './style.js';

/** Warnings, what was borrowed or handed over, not applied, left out or kept. Each is said once, whatever the number of targets. */
export function noteLines(results: JobResult[], style: Style): string[] {
  const warning = (text: string): string =>
    wrapped(`${style.colors.yellow('WARN')}  `, oneLine(text), style).join('\n');
  const note = (text: string): string => wrapped(`${style.colors.cyan('NOTE')}  `, oneLine(text), style).join('\n');
  const lines = results.flatMap((result) => [
    ...result.warnings.map((each) => warning(problemHeadline(each))),
    ...result.requests
      .filter((request) => !request.answered && !request.forwarded && result.status === 'passed')
      .map((request) => warning(`${result.scenario}: nothing answered ${request.method} ${request.url}`)),
    ...result.borrowed.map(({ kind, name, reason }) => note(`borrowed the ${kind} ${name}: ${reason}`)),
    ...(result.notResumed ? [note(`${result.scenario} > ${result.target}: ${result.notResumed}`)] : []),
    ...(result.handedOver
      ? [note(`${result.scenario} ran on real Ansible because of ${problemHeadline(result.handedOver)}`)]
      : []),
    ...[...notAppliedNotes(result), ...bothEnginesNotes(result)].map(({ headline, items }) =>
      [note(headline), ...items.map((item) => `        ${oneLine(item)}`)].join('\n'),
    ),
    ...(result.kept ?? []).map(
      (name) => `${note(`kept ${result.scenario} > ${result.target}`)}\n      rolecall shell ${oneLine(name)}`,
    ),
  ]);
  return [...new Set(lines)];
}
