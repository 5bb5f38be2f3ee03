import type { Location } from '../../model/errors.js';
import type { CheckResult, Evidence, JobError, JobResult } from '../../model/results.js';
import { checkTitle, judgesRun } from '../check-title.js';
import { type Content, type Markup, markup } from '../markup.js';
import { jobsToExplain } from '../plain.js';
import { jobLabel } from '../text.js';
import type { JobAnchor } from './overview.js';
import { badge, diffView, textBlock } from './pieces.js';

const MOST_EVIDENCE = 50;

/** A file and line, which links to the source where the report has it. */
export type PlaceLink = (location: Location) => Markup;

function evidenceView({ title, location, item, text, diffs = [] }: Evidence, link: PlaceLink): Markup {
  return markup`<div class="evidence"><p>${title}${item !== undefined && ` (item: ${item})`} ${location && link(location)}</p>${
    text && textBlock(text)
  }${diffs.map(diffView)}</div>`;
}

function checkView(check: CheckResult, link: PlaceLink): Markup {
  const { expected, actual, location, evidence = [] } = check;
  const comparison = markup`<dl><dt>expected</dt><dd class="add">${textBlock(expected)}</dd><dt>actual</dt><dd class="del">${textBlock(actual)}</dd></dl>`;
  const more = evidence.length - MOST_EVIDENCE;
  return markup`<div class="check"><h4>${checkTitle(check)} ${!judgesRun(check) && location && link(location)}</h4>${[
    !judgesRun(check) && comparison,
    evidence.slice(0, MOST_EVIDENCE).map((each) => evidenceView(each, link)),
    more > 0 && markup`<p class="dim">… and ${more} more; see the job's timeline.</p>`,
  ]}</div>\n`;
}

function errorView({ kind, message, location, fix }: JobError, link: PlaceLink): Markup {
  return markup`<div class="check"><h4>${kind} error ${location && link(location)}</h4>${textBlock(message)}${fix && markup`<p>${fix}</p>`}</div>`;
}

export function failureSection(results: JobResult[], anchor: JobAnchor, link: PlaceLink): Content[] {
  const cards = jobsToExplain(results).map((result) => {
    const unanswered = result.requests
      .filter(({ answered, forwarded }) => !answered && !forwarded)
      .map(({ method, url }) => `${method} ${url}`);
    return markup`<article class="card padded failure"><h3>${badge(result)} <a href="#${anchor(result)}">${jobLabel(result)}</a></h3>${[
      result.checks.filter((check) => !check.passed).map((check) => checkView(check, link)),
      result.error && errorView(result.error, link),
      [...new Set(unanswered)].map((request) => markup`<p>Nothing answered <code>${request}</code>.</p>`),
    ]}<p class="rerun"><span class="dim">Run again</span> <code>${result.rerun}</code></p></article>\n`;
  });
  return cards;
}
