import type { Location } from '../../model/errors.js';
import { FAULT_QUESTIONS } from '../../model/report-format.js';
import type { JobResult, Report } from '../../model/results.js';
import { coveragePercent } from '../coverage.js';
import { deprecationLines } from '../deprecations.js';
import { followsLines } from '../follows.js';
import { type Content, type Markup, markup } from '../markup.js';
import { matrixOf } from '../matrix.js';
import { tallyMutants } from '../mutation.js';
import { countJobs, faultAnswers, PLAIN } from '../plain.js';
import { cannotRunSection } from '../pretty/cannot-run.js';
import { noteLines } from '../pretty/notes.js';
import { shortfallsOf } from '../shortfalls.js';
import { formatDuration, jobLabel, mutantLabel, variantLabel } from '../text.js';
import { badge, diffView, table } from './pieces.js';

const MOST_DIFFERENCES = 1000;

/** The id of a job's element. */
export type JobAnchor = (result: JobResult) => string;

export function header(report: Report): Markup {
  const { results, coverage, passed } = report;
  const jobs = (status: JobResult['status']): number => countJobs(results, status);
  const figure = (value: string | number, label: string, tone = ''): Markup =>
    markup`<li class="${tone}"><b>${value}</b> ${label}</li>`;
  const figures = [
    figure(jobs('passed'), 'passed', jobs('passed') > 0 ? 'passed' : ''),
    figure(jobs('failed'), 'failed', jobs('failed') > 0 ? 'failed' : ''),
    jobs('error') > 0 && figure(jobs('error'), 'stopped by an error', 'error'),
    report.cannotRun && figure(report.cannotRun.length, 'left out'),
    figure(results.flatMap(({ checks }) => checks.filter(({ skipped }) => !skipped)).length, 'checks'),
    coverage && figure(`${coveragePercent(coverage)}%`, 'coverage'),
    report.mutationScore !== undefined && figure(`${report.mutationScore}%`, 'mutation score'),
    figure(formatDuration(report.durationMs), 'in all'),
  ];
  const started = results.filter(({ missing }) => !missing).map(({ startedAt }) => startedAt);
  const when =
    started.length > 0 && `${new Date(Math.min(...started)).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  return markup`<header>
<div><h1>Rolecall ${badge({ status: passed ? 'passed' : 'failed' })}</h1><p class="dim">${when}</p><p class="dim">${followsLines(results).join(' ')}</p></div>
<ul class="figures">${figures}</ul>
</header>${shortfallsOf(report).map(({ message }) => markup`<p class="shortfall">${message}</p>`)}`;
}

export function matrixSection(results: JobResult[], anchor: JobAnchor): Content[] {
  const { columns, rows } = matrixOf(results);
  const cell = (result: JobResult | undefined): Markup =>
    result
      ? markup`<a href="#${anchor(result)}">${badge(result)} <span class="dim">${!result.missing && formatDuration(result.durationMs)}</span></a>`
      : markup`<span class="dim">–</span>`;
  const body = rows.map(({ scenario, cells }) => [scenario, ...cells.map(cell)]);
  return [rows.length > 0 && table(['Scenario', ...columns], body)];
}

export function faultSection(results: JobResult[], anchor: JobAnchor): Content[] {
  const rows = results
    .filter(({ fault }) => fault)
    .map((result) => [
      markup`<a href="#${anchor(result)}">${result.fault?.task}</a>`,
      result.scenario,
      variantLabel(result),
      ...faultAnswers(result).map(
        ({ text, check }) =>
          markup`<span class="${check ? `badge ${check.passed ? 'passed' : 'failed'}` : 'dim'}">${text}</span>`,
      ),
    ]);
  return [rows.length > 0 && table(['Failed task', 'Scenario', 'Target', ...FAULT_QUESTIONS], rows)];
}

export function survivorSection(results: JobResult[], link: (place: Location) => Markup): Content[] {
  const rows = (tallyMutants(results)?.survivors ?? []).map((survivor) => [
    link(survivor.location),
    mutantLabel(survivor),
    markup`<code>${survivor.suggestion}</code>`,
  ]);
  return [rows.length > 0 && table(['Place', 'The tests still pass', 'This would catch it'], rows)];
}

function comparisonCard(result: JobResult): Content {
  if (!result.comparison) return false;
  const { ref, commit, differences } = result.comparison;
  const items = differences.slice(0, MOST_DIFFERENCES).map(
    ({ area, subject, change, detail, host, diff }) =>
      markup`<li><span class="badge ${{ added: 'passed', removed: 'failed' }[change as string] ?? 'changed'}">${change}</span>
${area} <code>${subject}</code>${host && ` on ${host}`} <span class="dim">${detail}</span>${diff && diffView(diff)}</li>`,
  );
  const more = differences.length - items.length;
  return markup`<article class="card padded"><h3>${jobLabel(result)}, against ${ref} <code class="dim">${commit.slice(0, 7)}</code></h3>
<ul class="lines">${items.length > 0 ? items : markup`<li>No difference.</li>`}${more > 0 && markup`<li>… and ${more} more, in the JSON report.</li>`}</ul></article>`;
}

export function differenceSection(results: JobResult[]): Content[] {
  return results.map(comparisonCard);
}

export function deprecationSection(results: JobResult[]): Content[] {
  const lines = deprecationLines(results, { ...PLAIN, verbose: true }).map((line) => markup`<li>${line}</li>`);
  return [lines.length > 0 && markup`<ul class="card padded lines">${lines}</ul>`];
}

export function noteSection(report: Report): Content[] {
  const notes = [...cannotRunSection(report, PLAIN), ...noteLines(report.results, PLAIN)].map(
    (line) => markup`<li>${line}</li>`,
  );
  return [notes.length > 0 && markup`<ul class="card padded lines">${notes}</ul>`];
}
