import { PLAIN } from '../report/plain.js';
import { cannotRunCount, cannotRunSection } from '../report/pretty/cannot-run.js';
import { problemHeadline } from '../report/pretty/problem.js';
import { paragraphs } from '../report/pretty/style.js';
import { counted, oneLine, variantLabel } from '../report/text.js';
import { cannotRunBeside } from '../runner/cannot-run.js';
import type { Job } from '../runner/plan.js';
import { located, relativePath } from '../runner/relative-paths.js';
import type { Scenario } from '../scenario/scenario.js';

/** The scenarios that were left out, each with its reason. */
export function leftOutLines(scenarios: Scenario[]): string[] {
  return cannotRunSection(cannotRunBeside(scenarios, process.cwd()), PLAIN);
}

/** Each scenario with its file, its targets and what was noted as it was read. */
export function planLines(jobs: Job[]): string[] {
  const scenarios = [...new Set(jobs.map((job) => job.scenario))];
  const lines = scenarios.flatMap((scenario) => {
    const own = jobs.filter((job) => job.scenario === scenario).map((job) => job.identity);
    const faults = own.filter((job) => job.fault).length;
    const mutants = own.filter((job) => job.mutant).length;
    const extras = [
      ...(scenario.hosts.length > 1 ? [counted(scenario.hosts.length, 'host')] : []),
      ...(faults > 0 ? [counted(faults, 'fault')] : []),
      ...(mutants > 0 ? [counted(mutants, 'mutant')] : []),
    ];
    const targets = [
      [...new Set(own.filter((job) => !job.mutant || own.length === mutants).map(variantLabel))].join(', '),
      ...extras,
    ].join('; ');
    return [
      oneLine(scenario.name),
      `  ${oneLine(relativePath(process.cwd(), scenario.file))}`,
      `  ${oneLine(targets)}`,
      ...scenario.notes.map((note) => `  warning: ${oneLine(problemHeadline(located(note, process.cwd())))}`),
    ];
  });
  const counts = [
    counted(scenarios.length, 'scenario'),
    counted(jobs.length, 'job'),
    ...cannotRunCount(cannotRunBeside(scenarios, process.cwd())),
  ];
  return paragraphs([lines, leftOutLines(scenarios), [counts.join(', ')]]);
}
