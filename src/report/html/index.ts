import { createHash } from 'node:crypto';
import type { JobResult, Report } from '../../model/results.js';
import { Markup, markup } from '../markup.js';
import { PLAIN } from '../plain.js';
import { totalsLine } from '../pretty/summary.js';
import type { ReporterFactory } from '../reporter.js';
import { coverageSection, placeLinks } from './coverage.js';
import { failureSection } from './failures.js';
import {
  deprecationSection,
  differenceSection,
  faultSection,
  header,
  matrixSection,
  noteSection,
  survivorSection,
} from './overview.js';
import { SCRIPT } from './script.js';
import { sourcesOf } from './sources.js';
import { STYLESHEET } from './stylesheet.js';
import { jobSection } from './timeline.js';

/** The page may load nothing, and run no script but its own. */
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`;

function page(report: Report): Markup {
  const { results } = report;
  const places = new Map(results.map((result, index) => [result, index + 1]));
  const anchor = (result: JobResult): string => `job-${places.get(result)}`;
  const sources = sourcesOf(report);
  const sections = Object.entries({
    Matrix: matrixSection(results, anchor),
    Failures: failureSection(results, anchor, placeLinks(sources)),
    Faults: faultSection(results, anchor),
    Survivors: survivorSection(results, placeLinks(sources)),
    Differences: differenceSection(results),
    Deprecations: deprecationSection(results),
    Notes: noteSection(report),
    Timelines: jobSection(results, anchor),
    Coverage: coverageSection(sources),
  }).filter(([, content]) => content.some(Boolean));
  const views = sections.map(
    ([title, content]) => markup`<section id="${title.toLowerCase()}"><h2>${title}</h2>${content}</section>\n`,
  );
  // On a wide screen, the source stands beside the rest.
  const beside = sources.length > 0 ? -1 : views.length;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Rolecall: ${totalsLine(report, PLAIN)}</title>
<style>${new Markup(STYLESHEET)}</style>
</head>
<body>
${header(report)}
<nav>${sections.map(([title]) => markup`<a href="#${title.toLowerCase()}">${title}</a>`)}</nav>
<main><div>${views.slice(0, beside)}</div>${views.slice(beside)}</main>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`;
}

export const htmlReporter: ReporterFactory = (output) => ({
  finish: (report) => output.write(page(report).text),
});
