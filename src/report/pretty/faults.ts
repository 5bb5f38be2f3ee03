import { FAULT_QUESTIONS } from '../../model/report-format.js';
import type { JobResult } from '../../model/results.js';
import { oneLine, truncate, variantLabel } from '../text.js';
import { indented, paragraphs, type Style, table } from './style.js';

/** For each scenario and target, a row for each task that was made to fail. */
export function faultLines(results: JobResult[], style: Style): string[] {
  const groups = new Map<string, JobResult[]>();
  for (const result of results.filter((each) => each.fault)) {
    const title = `Faults in ${result.scenario} > ${variantLabel(result)}`;
    groups.set(title, [...(groups.get(title) ?? []), result]);
  }
  return paragraphs(
    [...groups].map(([title, group]) => [
      style.colors.bold(oneLine(title)),
      ...indented(
        table([['failed task', ...FAULT_QUESTIONS].map(style.colors.dim), ...group.map((each) => row(each, style))]),
      ),
    ]),
  );
}

function row(result: JobResult, { colors, width }: Style): string[] {
  const cells = FAULT_QUESTIONS.map((question) => {
    const check = result.checks.find(({ kind, subject }) => kind === 'fault' && subject === question);
    if (!check) return result.error ? colors.magenta('error') : colors.dim('-');
    if (check.skipped) return colors.dim(check.actual);
    return check.passed ? colors.green('yes') : colors.red('no');
  });
  return [truncate(oneLine(result.fault?.task ?? ''), Math.max(16, width - 50)), ...cells];
}
