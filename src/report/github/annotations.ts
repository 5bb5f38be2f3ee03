import { existsSync, realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { statOf } from '../../local/paths.js';
import type { Location } from '../../model/errors.js';
import type { CheckResult, Evidence, JobResult, Report } from '../../model/results.js';
import { checkTitle, judgesRun } from '../check-title.js';
import { deprecationHeadline } from '../deprecations.js';
import { tallyMutants } from '../mutation.js';
import { PLAIN } from '../plain.js';
import { diffBlock } from '../pretty/failures.js';
import { shortfallsOf } from '../shortfalls.js';
import { clipLines, jobLabel, mutantLabel, truncate } from '../text.js';
import { workflowCommand } from './workflow-command.js';

/** GitHub shows ten errors of a step, so one check must not use them all. */
const MOST_PLACES = 3;
const MOST_LINES = 30;
const MOST_JOBS = 10;
const LONGEST_TITLE = 200;
const LONGEST_MESSAGE = 3000;

type Place = Pick<Location, 'file'> & Partial<Location>;

interface Annotation {
  level: 'error' | 'warning';
  title: string;
  /** The first that is inside the workspace is used. */
  places: (Place | undefined)[];
  text: string;
}

function evidenceLines({ title, item, text, diffs = [] }: Evidence): string[] {
  const heading = item === undefined ? title : `${title} (item: ${item})`;
  return [heading, ...(text ? [text] : []), ...diffs.flatMap((diff) => diffBlock(diff, PLAIN))];
}

function checkAnnotations(check: CheckResult, { fault }: JobResult): Annotation[] {
  const evidence = check.evidence ?? [];
  const comparison = judgesRun(check) ? [] : [`expected: ${check.expected}`, `actual: ${check.actual}`];
  const unplaced = evidence.filter(({ location }) => !location).flatMap(evidenceLines);
  const at = (placed?: Evidence): Annotation => ({
    level: 'error',
    title: checkTitle(check),
    places: [placed?.location, check.location, fault?.location],
    text: [...comparison, ...(placed ? evidenceLines(placed) : []), ...unplaced].join('\n'),
  });
  const placed = evidence.filter(({ location }) => location).slice(0, MOST_PLACES);
  return placed.length > 0 ? placed.map(at) : [at()];
}

function jobAnnotations(result: JobResult): Annotation[] {
  const { checks, error, warnings, deprecations = [] } = result;
  const found = checks
    .filter(({ passed, kind }) => !passed && kind !== 'deprecation')
    .flatMap((check) => checkAnnotations(check, result));
  for (const each of error && error.kind !== 'interrupted' ? [error, ...(error.others ?? [])] : []) {
    const text = [each.message, each.fix].filter(Boolean).join('\n');
    found.push({ level: 'error', title: 'Stopped by an error', places: [each.location], text });
  }
  for (const { message, location } of warnings) {
    found.push({ level: 'warning', title: 'Rolecall', places: [location], text: message });
  }
  for (const each of deprecations) {
    const text = [deprecationHeadline(each), each.replacement].filter(Boolean).join('\n');
    found.push({ level: each.failed ? 'error' : 'warning', title: 'Deprecated', places: [each.location], text });
  }
  return found;
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** GitHub finds a file by its path in the checkout, whatever folder the step ran in. */
function inWorkspace(place: Place | undefined, workspace: string): Place[] {
  // A role with no scenario has its folder for one.
  if (!place?.file || statOf(place.file)?.isDirectory()) return [];
  const parts = relative(workspace, realPath(place.file)).split(sep);
  return parts[0] === '..' ? [] : [{ ...place, file: parts.join('/') }];
}

/** The commands that annotate a report. What went wrong alike in several jobs is one annotation that names them. */
export function annotationCommands(report: Report, workspaceFolder: string): string[] {
  const workspace = realPath(workspaceFolder);
  const alike = new Map<string, Omit<Annotation, 'places'> & { place: Place | undefined; jobs: Set<string> }>();
  for (const result of report.results.filter(({ mutant, error }) => !mutant || error)) {
    for (const { places, ...annotation } of jobAnnotations(result)) {
      const [place] = [...places, { file: result.scenarioFile }].flatMap((each) => inWorkspace(each, workspace));
      const key = JSON.stringify([annotation, place]);
      const entry = alike.get(key) ?? { ...annotation, place, jobs: new Set() };
      alike.set(key, entry);
      entry.jobs.add(jobLabel(result));
    }
  }
  const ofJobs = [...alike.values()].map(({ level, title, text, place, jobs }) => {
    const told = truncate(clipLines(text.split('\n'), MOST_LINES).join('\n'), LONGEST_MESSAGE);
    const message = [told, '', ...clipLines([...jobs], MOST_JOBS).map((job) => truncate(job, LONGEST_TITLE))];
    const properties = { file: place?.file, line: place?.line, title: truncate(title, LONGEST_TITLE) };
    return workflowCommand(level, message.join('\n'), properties);
  });
  const ofRun = shortfallsOf(report).map(({ message }) => workflowCommand('error', message, { title: 'Rolecall' }));
  const ofSurvivors = (tallyMutants(report.results)?.survivors ?? []).map((survivor) => {
    const [place] = inWorkspace(survivor.location, workspace);
    const text = `The tests still pass ${mutantLabel(survivor)}. This would catch it:\n${survivor.suggestion}`;
    const properties = { file: place?.file, line: place?.line, title: 'Not tested' };
    return workflowCommand('warning', truncate(text, LONGEST_MESSAGE), properties);
  });
  return [...ofJobs, ...ofSurvivors, ...ofRun];
}
