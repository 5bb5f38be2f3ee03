import { judgeRun } from '../checks/index.js';
import type { BlockSection, TaskRecord } from '../model/events.js';
import { FAULT_QUESTIONS } from '../model/report-format.js';
import type { CheckResult, RunResult } from '../model/results.js';
import { nodeAt } from '../roles/outline/index.js';
import type { Outline, OutlineNode } from '../roles/outline/outline.js';
import { type Fault, injectionOf, rescuerOf } from './faults.js';
import type { JobHosts } from './job-hosts.js';
import { convergePlaybook } from './playbooks.js';
import type { Sequence } from './sequence.js';

const [RESCUE, ALWAYS, RERUN] = FAULT_QUESTIONS;

type Finding = Pick<CheckResult, 'passed' | 'actual' | 'skipped' | 'evidence'>;

const yes = (actual: string): Finding => ({ passed: true, actual });
const moot = (actual: string): Finding => ({ passed: true, skipped: true, actual });

function no(actual: string, task: Pick<TaskRecord, 'name' | 'file' | 'line'> & Partial<TaskRecord>): Finding {
  const message = task.result?.msg;
  const location = { file: task.file, line: task.line };
  return {
    passed: false,
    actual,
    evidence: [{ title: task.name, location, ...(typeof message === 'string' && { text: message }) }],
  };
}

function sectionTasks(run: RunResult, outline: Outline, block: OutlineNode, section: BlockSection): TaskRecord[] {
  return run.tasks.filter((task) =>
    task.blocks?.some(
      (frame) =>
        frame.section === section && nodeAt(outline, frame, 'block') === nodeAt(outline, block.location, 'block'),
    ),
  );
}

/** A rescue that ends by failing the play on purpose, as after a rollback, has done all that it was written to do. */
function judgeSection(tasks: TaskRecord[], section: BlockSection, injected: TaskRecord): Finding {
  if (tasks.length === 0) return no(`the ${section} never started`, injected);
  const handledInside = (task: TaskRecord): boolean =>
    task.rescued === true && tasks.findLast(({ host }) => host === task.host) !== task;
  const broken = tasks.find((task) => task.status === 'failed' && !task.ignored && !handledInside(task));
  if (!broken) return yes(`the ${section} ran to its end`);
  if (broken.module === 'ansible.builtin.fail') return yes(`the ${section} failed the play on purpose`);
  return no(`a task of the ${section} failed`, broken);
}

/** One job of `--faults`: fails the task, watches its block, and then runs the role again with no fault. */
export async function tryFault(jobHosts: JobHosts, sequence: Sequence, fault: Fault): Promise<void> {
  const { job, analysis, log } = jobHosts.setting;
  const answer = (subject: string, finding: Finding): void =>
    void log.checks.push({ kind: 'fault', subject, expected: subject, ...finding });
  if (!(await sequence.prepare())) return;

  const playbook = convergePlaybook(job);
  const run = await jobHosts.run('converge', playbook, { injections: [injectionOf(fault, analysis.outline)] });
  const injected = run.tasks.find((task) => task.injected && task.status === 'failed' && !task.ignored);
  const node = nodeAt(analysis.outline, fault.location);
  const block = node && rescuerOf(node);
  if (!injected || !block) {
    // A run that broke before the fault has shown nothing.
    if (!run.succeeded) log.checks.push(...(await judgeRun(run, jobHosts.checkContext())));
    answer(RESCUE, moot(run.tasks.some((task) => task.injected) ? 'failure ignored' : 'not reached'));
    return;
  }
  const judge = (section: BlockSection): Finding =>
    judgeSection(sectionTasks(run, analysis.outline, block, section), section, injected);
  answer(RESCUE, judge('rescue'));
  answer(ALWAYS, block.sections.includes('always') ? judge('always') : moot('none'));

  const rerun = await jobHosts.run('recovery', playbook);
  const failure = (await judgeRun(rerun, jobHosts.checkContext())).find((check) => !check.passed);
  answer(
    RERUN,
    failure
      ? { passed: false, actual: failure.actual, evidence: failure.evidence ?? [] }
      : yes('the clean run succeeded'),
  );
}
