import type { Difference, JobResult } from '../../model/results.js';
import { jobLabel, oneLine } from '../text.js';
import { diffBlock } from './failures.js';
import { indented, paragraphs, type Style } from './style.js';

const MOST_SHOWN = 60;

function lines({ area, subject, change, detail, host, diff }: Difference, style: Style): string[] {
  const { green, red, yellow, dim } = style.colors;
  const paint = { added: green, removed: red, renamed: yellow, changed: yellow, 'left behind': yellow }[change];
  const head = `${paint(change.padEnd(11))} ${area.padEnd(7)} ${oneLine(host ? `${subject} on ${host}` : subject)}`;
  return [detail ? `${head}  ${dim(oneLine(detail))}` : head, ...(diff ? indented(diffBlock(diff, style), 12) : [])];
}

/** What `rolecall compare` found. */
export function differenceLines(results: JobResult[], style: Style): string[] {
  const groups = results.map((result) => {
    if (!result.comparison) return [];
    const { ref, commit, differences } = result.comparison;
    const shown = style.verbose ? differences : differences.slice(0, MOST_SHOWN);
    return [
      style.colors.bold(oneLine(`${jobLabel(result)}, against ${ref} (${commit.slice(0, 7)})`)),
      ...indented(differences.length === 0 ? ['no difference'] : shown.flatMap((each) => lines(each, style))),
      ...(shown.length < differences.length ? [`  … and ${differences.length - shown.length} more; -v shows all`] : []),
    ];
  });
  return paragraphs(groups);
}
