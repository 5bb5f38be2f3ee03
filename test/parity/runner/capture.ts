import { type Replacements, tempfileNames } from '../../../src/executor/compare/index.js';
import type { DiskSnapshot } from '../../../src/host/state/disk/index.js';
import type { RunOutcome, TaskRecord } from '../../../src/model/events.js';
import type { ParityCase } from './case.js';
import { type Observation, observeFiles, observeRun } from './observation.js';

/** What a case did, before anything is left out. */
export interface Capture {
  folder: string;
  runs: { outcome: RunOutcome | 'refused'; tasks: TaskRecord[] }[];
  disks: { host: string; before: DiskSnapshot; after: DiskSnapshot }[];
}

export function observe({ ignore }: ParityCase, { folder, runs, disks }: Capture): Observation {
  const replacements: Replacements[number][] = [[folder, '<playbook_dir>']];
  const observation: Observation = { runs: [], files: {} };
  for (const { outcome, tasks } of runs) {
    replacements.push(...tempfileNames(tasks));
    observation.runs.push(observeRun(outcome, tasks, Object.keys(ignore), replacements));
  }
  for (const { host, before, after } of disks) {
    Object.assign(observation.files, observeFiles(host, before, after, replacements));
  }
  return observation;
}
