import { appendFile } from 'node:fs/promises';
import { messageOf } from '../../model/errors.js';
import type { JobResult } from '../../model/results.js';
import { taskLogLines } from '../plain.js';
import type { ReporterFactory } from '../reporter.js';
import { resumedText } from '../resumed.js';
import { jobLabel, oneLine } from '../text.js';
import { annotationCommands } from './annotations.js';
import { stepSummary } from './summary.js';
import { workflowCommand } from './workflow-command.js';

function groupLines(result: JobResult): string[] {
  const lines = taskLogLines(result);
  if (lines.length === 0) return [];
  const title = [`Tasks of ${jobLabel(result)}`, resumedText(result)].filter(Boolean).join(', ');
  return [workflowCommand('group', oneLine(title)), ...lines, workflowCommand('endgroup')];
}

/** Adds to another reporter's log: a folded group of each job's tasks, annotations, and the step's summary. */
export const githubReporter: ReporterFactory = (output) => {
  const print = (lines: string[]): void => output.write(lines.map((line) => `${line}\n`).join(''));
  let live = false;
  return {
    event(event) {
      live = true;
      // Groups cannot interleave as jobs do, so each is printed whole when its job ends.
      if (event.type === 'job-end') print(groupLines(event.result));
    },
    async finish(report) {
      const { GITHUB_WORKSPACE, GITHUB_STEP_SUMMARY } = process.env;
      if (!live) print(report.results.flatMap(groupLines));
      print(annotationCommands(report, GITHUB_WORKSPACE || '.'));
      if (!GITHUB_STEP_SUMMARY) return;
      await appendFile(GITHUB_STEP_SUMMARY, stepSummary(report)).catch((error: unknown) =>
        print([workflowCommand('warning', `The step summary was not written: ${messageOf(error)}`)]),
      );
    },
  };
};
