import type { Recap, TaskRecord } from '../model/events.js';
import { FAULT_QUESTIONS, RECAP_COUNTS } from '../model/report-format.js';
import type { CheckResult, JobResult, RunResult } from '../model/results.js';
import { styleOf } from './pretty/style.js';
import { formatDuration, oneLine } from './text.js';

/** For the terminal reporter's paragraphs, where they go into another format. */
export const PLAIN = styleOf({ color: false });

export interface TitledRun {
  title: string;
  run: RunResult;
}

/** A job's runs, with real Ansible's after them under `--engine both`. A cached run's tasks did not run in it. */
export function titledRuns({ runs, referenceRuns = [] }: JobResult): TitledRun[] {
  return [
    ...runs.map((run) =>
      run.cached ? { title: `${run.phase}, from the cache`, run: { ...run, tasks: [] } } : { title: run.phase, run },
    ),
    ...referenceRuns.map((run) => ({ title: `${run.phase}, under real Ansible`, run })),
  ];
}

/** The counts of all hosts together, in Ansible's words. */
export function recapText({ recap }: RunResult): string {
  const sum = (name: keyof Recap): number => Object.values(recap).reduce((total, host) => total + host[name], 0);
  const shown = RECAP_COUNTS.filter((name) => sum(name) > 0 || name === 'ok' || name === 'changed');
  return shown.map((name) => `${name}=${sum(name)}`).join(' ');
}

/** Its status, unless it is a failure that the play got over. */
export function taskOutcome({ status, rescued, ignored }: TaskRecord): string {
  if (rescued) return 'rescued';
  return ignored ? 'ignored' : status;
}

/** Every task of a job, a line each. */
export function taskLogLines(result: JobResult): string[] {
  return titledRuns(result).flatMap(({ title, run }) => {
    const severalHosts = Object.keys(run.recap).length > 1;
    const lines = run.tasks.map((task) => {
      const where = [severalHosts ? task.host : '', task.file ? `${task.file}:${task.line}` : ''].filter(Boolean);
      const notes = [...where, formatDuration(task.durationMs)].join(', ');
      return `  ${oneLine(`${taskOutcome(task).padEnd(8)} ${task.name}  (${notes})`)}`;
    });
    return [oneLine(`${title}: ${recapText(run)}`), ...lines];
  });
}

/** For a job of `--faults`, the check that answers each of FAULT_QUESTIONS. */
export function faultAnswers({ checks, error }: JobResult): { text: string; check?: CheckResult }[] {
  return FAULT_QUESTIONS.map((question) => {
    const check = checks.find(({ kind, subject }) => kind === 'fault' && subject === question);
    if (!check) return { text: error ? 'error' : '-' };
    if (check.skipped) return { text: check.actual };
    return { text: check.passed ? 'yes' : 'no', check };
  });
}

/** A mutant counts only where it tells of trouble that no other job does. */
function ownJobs(results: JobResult[]): JobResult[] {
  const isExplained = results.some(({ mutant, status }) => !mutant && status !== 'passed');
  const firstFailed = isExplained ? undefined : results.find(({ mutant, status }) => mutant && status === 'failed');
  return results.filter((result) => !result.mutant || result.error || result === firstFailed);
}

export function countJobs(results: JobResult[], status: JobResult['status']): number {
  return ownJobs(results).filter((result) => result.status === status).length;
}

/** The jobs that did not pass. One mistake in a role stops every job that uses it, and is told once. */
export function jobsToExplain(results: JobResult[]): JobResult[] {
  const told = new Set<string>();
  return ownJobs(results).filter(({ status, error, checks }) => {
    if (!error || checks.some((check) => !check.passed)) return status !== 'passed';
    const key = JSON.stringify(error);
    return error.kind !== 'interrupted' && !told.has(key) && told.add(key);
  });
}
