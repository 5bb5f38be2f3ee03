import { counted, oneLine, variantLabel } from '../report/text.js';
import type { Job } from '../runner/plan.js';
import { relativePath } from '../runner/relative-paths.js';

/** Each scenario with its file and targets. */
export function planLines(jobs: Job[]): string[] {
  const scenarios = [...new Set(jobs.map((job) => job.scenario))];
  const lines = scenarios.flatMap((scenario) => {
    const own = jobs.filter((job) => job.scenario === scenario).map((job) => job.identity);
    const faults = own.filter((job) => job.fault).length;
    const extras = [
      ...(scenario.hosts.length > 1 ? [counted(scenario.hosts.length, 'host')] : []),
      ...(faults > 0 ? [counted(faults, 'fault')] : []),
    ];
    const targets = [[...new Set(own.map(variantLabel))].join(', '), ...extras].join('; ');
    return [
      oneLine(scenario.name),
      `  ${oneLine(relativePath(process.cwd(), scenario.file))}`,
      `  ${oneLine(targets)}`,
    ];
  });
  return [...lines, '', `${counted(scenarios.length, 'scenario')}, ${counted(jobs.length, 'job')}`];
}
