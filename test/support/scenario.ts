import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { JobResult, Report } from '../../src/model/results.js';
import type { RunOptions } from '../../src/runner/options.js';
import { runScenarios } from '../../src/runner/run-scenarios.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { dedent, type Files, writeFiles } from './files.js';
import { DEBIAN_12 } from './images.js';

export { type Files, writeFiles };

/** The first lines of a scenario that runs offline on Debian 12. */
const ON_DEBIAN = `targets: [{ name: debian12, image: "${DEBIAN_12}" }]\nnetwork: none\n`;

/** A folder named `role` with these files, removed when the current test ends. */
export function folderWith(files: Files): string {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-test-')));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  const folder = join(parent, 'role');
  mkdirSync(folder);
  writeFiles(folder, files);
  return folder;
}

/** A scenario's text, on Debian 12 with no network. */
export function offline(rest = ''): string {
  return ON_DEBIAN + dedent(rest);
}

export async function runFolder(cwd: string, options: RunOptions = {}): Promise<Report> {
  return runScenarios(await loadScenarios([], { cwd }), { cwd, ...options });
}

/** Runs a role with these files on Debian 12, under a scenario with these further lines. */
export async function runRole(files: Files, scenario = '', options: RunOptions = {}): Promise<JobResult> {
  const report = await runFolder(folderWith({ ...files, 'scenarios/default.yml': offline(scenario) }), options);
  return report.results[0] as JobResult;
}

export function failedChecks(result: JobResult): string[] {
  return result.checks.filter((check) => !check.passed).map(({ kind, subject }) => `${kind} ${subject}`);
}
