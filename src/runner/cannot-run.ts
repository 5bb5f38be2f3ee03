import type { Report } from '../model/results.js';
import type { Scenario } from '../scenario/scenario.js';
import { located, relativePath } from './relative-paths.js';

/** The scenarios that were left out when these were loaded, as a report holds them. */
export function cannotRunBeside(scenarios: Scenario[], cwd: string): Pick<Report, 'cannotRun'> {
  const cannotRun = [...new Set(scenarios.flatMap((scenario) => scenario.cannotRunBeside ?? []))].map((one) => ({
    ...located(one, cwd),
    scenarioFile: relativePath(cwd, one.scenarioFile),
  }));
  return cannotRun.length > 0 ? { cannotRun } : {};
}
