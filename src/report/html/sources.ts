import { resolve } from 'node:path';
import { ranNoLogTask } from '../../checks/context.js';
import type { FileCoverage, Report } from '../../model/results.js';
import { sourceLines } from '../code-frame.js';
import { type Survivor, tallyMutants } from '../mutation.js';
import { secretLines } from '../secret-lines.js';

export interface Source extends FileCoverage {
  /** Empty when the file cannot be read here. A line that may hold a value under `no_log` is undefined. */
  lines: (string | undefined)[];
  survivors: Survivor[];
}

/** By absolute path, the lines whose tasks left a censored result. A file with no task on record has no entry. */
function censoredLines({ results }: Report): Map<string, Set<number>> {
  const files = new Map<string, Set<number>>();
  for (const { root, runs, referenceRuns = [] } of results) {
    for (const run of [...runs, ...referenceRuns]) {
      for (const task of run.tasks) {
        const file = resolve(root, task.file);
        const lines = files.get(file) ?? new Set();
        files.set(file, lines);
        if ('censored' in task.result || ranNoLogTask([{ ...run, tasks: [task] }])) lines.add(task.line);
      }
    }
  }
  return files;
}

/** The files that coverage speaks of, without what `no_log` covers or may cover. */
export function sourcesOf(report: Report): Source[] {
  const censored = censoredLines(report);
  const files = (report.coverage ?? []).map((coverage) => {
    const secrets = secretLines(coverage.file);
    const text = secrets ? sourceLines(coverage.file) : [];
    if (text.at(-1) === '') text.pop();
    const own = secrets?.own ?? new Set<number>();
    const onRecord = censored.get(resolve(coverage.file));
    const ownText = text.filter((_, at) => own.has(at + 1)).join('\n');
    const aliases = [...ownText.matchAll(/\*([\w.-]+)/g)].map(([, name]) => `&${name}`);
    return {
      coverage,
      text,
      secrets,
      ran: onRecord !== undefined,
      inherits: [...(onRecord ?? [])].some((line) => !own.has(line)),
      bequeaths: /(include|import)_|\broles:/.test(ownText),
      usesAnchor: aliases.some((anchor) => text.some((line) => line.includes(anchor))),
    };
  });
  const anySecret = files.some(({ secrets }) => secrets?.own.size) || [...censored.values()].some(({ size }) => size);
  // Where `no_log` passes from file to file, only a run shows that a file is free of it.
  const spreads = files.some(({ inherits, bequeaths }) => inherits || bequeaths);
  const survivors = tallyMutants(report.results)?.survivors ?? [];
  return files.map(({ coverage, text, secrets, ran, inherits, usesAnchor }) => {
    const wholly = inherits || usesAnchor || (spreads && !ran);
    const hidden = (line: number): boolean =>
      wholly || Boolean(secrets?.own.has(line) || (anySecret && secrets?.handedDown.has(line)));
    return {
      ...coverage,
      lines: text.map((line, at) => (hidden(at + 1) ? undefined : line)),
      survivors: survivors.filter(({ location }) => location.file === coverage.file),
    };
  });
}
