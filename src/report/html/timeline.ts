import type { TaskRecord } from '../../model/events.js';
import type { CheckResult, JobResult } from '../../model/results.js';
import { checkName } from '../check-title.js';
import { type Content, type Markup, markup } from '../markup.js';
import { recapText, type TitledRun, taskOutcome, titledRuns } from '../plain.js';
import { resumedText } from '../resumed.js';
import { counted, formatDuration, jobLabel, oneLine, truncate } from '../text.js';
import type { JobAnchor } from './overview.js';
import { badge, diffView, textBlock } from './pieces.js';

/** A result is cut to so many lines, so that thousands of tasks stay a file that opens. */
const RESULT_LINES = 40;
const FAILED_RESULT_LINES = 200;
/** Jobs that did not pass start unfolded while all of them together have no more tasks than this. */
const MOST_UNFOLDED_TASKS = 300;

const brief = (ms: number): string => (ms < 1000 ? `${Math.round(ms)}ms` : formatDuration(ms));

function taskBody({ module, via, notified = [], diffs = [], result, status }: TaskRecord, place: string): Markup {
  const facts = [module, place, via === 'borrowed' && via, notified.length > 0 && `notifies ${notified.join(', ')}`];
  const shown = textBlock(JSON.stringify(result, null, 2), status === 'failed' ? FAILED_RESULT_LINES : RESULT_LINES);
  return markup`<div><p class="dim">${facts.filter(Boolean).join(' · ')}</p>${diffs.map(diffView)}${shown}</div>`;
}

function runView({ title, run }: TitledRun): Markup {
  const start = run.tasks.reduce((first, task) => Math.min(first, task.startedAt), Number.POSITIVE_INFINITY);
  const span = run.tasks.reduce((last, task) => Math.max(last, task.startedAt + task.durationMs - start), 1);
  const share = (ms: number): string => `${((100 * ms) / span).toFixed(2)}%`;
  const severalHosts = Object.keys(run.recap).length > 1;
  const rows = run.tasks.map((task) => {
    const outcome = taskOutcome(task);
    const tags = [
      severalHosts && task.host,
      task.handler && 'handler',
      task.injected && 'injected',
      task.diffs?.length && 'diff',
    ];
    return markup`<details class="task" data-outcome="${outcome}"><summary><span class="outcome">${outcome}</span><span class="name">${oneLine(
      task.name,
    )}${tags.map((tag) => (tag ? markup` <small>${tag}</small>` : false))}</span><span class="track"><i style="left:${share(
      task.startedAt - start,
    )};width:${share(task.durationMs)}"></i></span><span class="time">${brief(task.durationMs)}</span></summary>${taskBody(
      task,
      task.file && `${task.file}:${task.line}`,
    )}</details>\n`;
  });
  return markup`<div class="run"><h4>${title} <code class="dim">${recapText(run)}</code><span class="time">${brief(run.durationMs)}</span></h4>${rows}${
    run.abort && textBlock(run.abort.message)
  }</div>`;
}

function checkItem(check: CheckResult): Markup {
  const [mark, tone] = check.skipped ? ['–', 'dim'] : check.passed ? ['✓', 'passed'] : ['✕', 'failed'];
  return markup`<li><b class="${tone}">${mark}</b> ${checkName(check)} <span class="dim">${truncate(oneLine(check.actual), 200)}</span></li>`;
}

const taskCount = (result: JobResult): number => titledRuns(result).reduce((sum, { run }) => sum + run.tasks.length, 0);

function jobView(result: JobResult, id: string, unfolded: boolean): Markup {
  const { checks, image, ansibleVersion, follows, durationMs, target } = result;
  const facts = [
    image !== target && image,
    ansibleVersion ? `ansible-core ${ansibleVersion}` : follows && `as ansible-core ${follows}`,
    resumedText(result),
    counted(taskCount(result), 'task'),
    formatDuration(durationMs),
  ];
  return markup`<details class="card job" id="${id}"${unfolded && markup` open`}><summary>${badge(result)} <b>${jobLabel(result)}</b>
<span class="dim">${facts.filter(Boolean).join(' · ')}</span></summary>${titledRuns(result).map(runView)}${
    checks.length > 0 &&
    markup`<div class="run checks"><h4>checks</h4><ul class="lines">${checks.map(checkItem)}</ul></div>`
  }</details>\n`;
}

export function jobSection(results: JobResult[], anchor: JobAnchor): Content[] {
  let tasks = 0;
  const jobs = results.map((result) => {
    const requested = result.status !== 'passed' || results.length === 1;
    if (requested) tasks += taskCount(result);
    return jobView(result, anchor(result), requested && tasks <= MOST_UNFOLDED_TASKS);
  });
  const filter = markup`<div class="filter" hidden><input id="search" type="search" placeholder="Find a task" aria-label="Find a task">
<label><input id="eventful" type="checkbox"> only changed and failed</label><output id="found" class="dim"></output></div>`;
  return [jobs.length > 0 && filter, ...jobs];
}
