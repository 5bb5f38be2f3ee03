import type { TaskRecord } from '../../model/events.js';
import { RECAP_COUNTS } from '../../model/report-format.js';
import type { HarnessEvent, JobIdentity, JobResult, Phase, RunResult } from '../../model/results.js';
import { deprecationLines } from '../deprecations.js';
import { followsLines } from '../follows.js';
import { jobsToExplain } from '../plain.js';
import type { ReporterFactory } from '../reporter.js';
import { resumedText } from '../resumed.js';
import { shortfallsOf } from '../shortfalls.js';
import { counted, formatDuration, jobLabel, oneLine, truncate } from '../text.js';
import { cannotRunSection } from './cannot-run.js';
import { coverageLines } from './coverage.js';
import { differenceLines } from './differences.js';
import { failureLines } from './failures.js';
import { faultLines } from './faults.js';
import { LiveLines } from './live.js';
import { mutationLines } from './mutation.js';
import { noteLines } from './notes.js';
import { badge, indented, padded, paragraphs, type Style, styleOf, table, wrapped } from './style.js';
import { matrixLines, totalsLine } from './summary.js';

function recapRows(run: RunResult): string[][] {
  const hosts = Object.entries(run.recap);
  return hosts.map(([host, recap]) => {
    const shown = RECAP_COUNTS.filter((name) => recap[name] > 0 || name === 'ok' || name === 'changed');
    const counts = run.cached ? 'from the cache' : shown.map((name) => `${name}=${recap[name]}`).join(' ');
    return [run.phase, hosts.length > 1 ? `${oneLine(host)}: ${counts}` : counts];
  });
}

function mutantLines(result: JobResult, { colors }: Style): string[] {
  const { status, caughtBy } = result.mutantOutcome ?? {};
  if (status !== 'caught' && status !== 'survived') return [];
  const detail = [caughtBy && truncate(`by ${caughtBy}`, 80), resumedText(result), formatDuration(result.durationMs)];
  const mark = status === 'caught' ? colors.green('caught  ') : colors.yellow('survived');
  return [`${mark} ${oneLine(jobLabel(result))}  ${colors.dim(oneLine(detail.filter(Boolean).join(', ')))}`];
}

function jobLines(result: JobResult, style: Style): string[] {
  if (result.mutant && !result.error) return mutantLines(result, style);
  const resumed = resumedText(result);
  const checks = result.checks.filter((check) => !check.skipped);
  const detail = [...(checks.length > 0 ? [counted(checks.length, 'check')] : []), formatDuration(result.durationMs)];
  const recaps = result.fault ? [] : table(result.runs.flatMap(recapRows)).map(style.colors.dim);
  const head = `${padded(badge(result.status, style), 5)} ${oneLine(jobLabel(result))}`;
  return [
    `${head}  ${style.colors.dim(detail.join(', '))}`,
    ...indented([...(resumed ? [oneLine(resumed)] : []), ...recaps], 6),
  ];
}

function taskLine(label: string, phase: Phase | undefined, task: TaskRecord, style: Style): string {
  const { msg } = task.result;
  const said = msg === undefined || msg === '' ? '' : `: ${typeof msg === 'string' ? msg : JSON.stringify(msg)}`;
  return `      ${style.colors.dim(oneLine(`${label} > ${phase} > ${task.host}`))}  ${task.status.padEnd(7)}  ${oneLine(task.name + said)}`;
}

export const prettyReporter: ReporterFactory = (output) => {
  const style = styleOf(output);
  const live = new LiveLines(output, style);
  const phases = new Map<number, Phase>();
  let jobs: JobIdentity[] = [];
  let labels: string[] = [];

  function event(event: HarnessEvent): void {
    if (event.type === 'plan') {
      jobs = event.jobs;
      labels = jobs.map(jobLabel);
      return;
    }
    const label = labels[event.job] ?? '';
    if (event.type === 'job-start') live.start(event.job, label);
    else if (event.type === 'phase-start') {
      phases.set(event.job, event.phase);
      live.update(event.job, event.phase);
    } else if (event.type === 'progress') {
      live.update(event.job, event.message);
      if (!live.onTerminal && !jobs[event.job]?.mutant) live.print([`      ${oneLine(`${label}: ${event.message}`)}`]);
    } else if (event.type === 'job-end') {
      live.end(event.job);
      live.print(jobLines(event.result, style));
    } else if (event.event.type === 'task-start') {
      live.update(event.job, `${phases.get(event.job)}: ${event.event.task.name}`);
    } else if (event.event.type === 'task-end' && style.verbose) {
      live.print([taskLine(label, phases.get(event.job), event.event.task, style)]);
    }
  }

  return {
    event,
    finish(report) {
      live.close();
      const sections = paragraphs([
        ...jobsToExplain(report.results).map((result) => failureLines(result, style)),
        cannotRunSection(report, style),
        noteLines(report.results, style),
        deprecationLines(report.results, style),
        differenceLines(report.results, style),
        faultLines(report.results, style),
        coverageLines(report, style),
        mutationLines(report.results, style),
        shortfallsOf(report).flatMap(({ kind, message }) => (kind === 'mutation' ? style.colors.red(message) : [])),
        matrixLines(report.results, style),
        [...followsLines(report.results).flatMap((line) => wrapped('', line, style)), totalsLine(report, style)],
      ]);
      live.print(['', ...sections]);
    },
  };
};
