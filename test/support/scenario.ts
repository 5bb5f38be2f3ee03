import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { JobResult, Report } from '../../src/model/results.js';
import type { RunOptions } from '../../src/runner/options.js';
import { runScenarios } from '../../src/runner/run-scenarios.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { DEBIAN_12 } from './images.js';

export type Files = Record<string, string | Uint8Array>;

/** The first lines of a scenario that runs offline on Debian 12. */
const ON_DEBIAN = `targets: [{ name: debian12, image: "${DEBIAN_12}" }]\nnetwork: none\n`;

function dedent(text: string): string {
  const margin = /^\n( *)/.exec(text)?.[1];
  return margin === undefined ? text : text.slice(1).replace(new RegExp(`^ {0,${margin.length}}`, 'gm'), '');
}

/** Text that starts with a line break loses it, and the indentation of its first line. */
export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? dedent(content) : content);
  }
}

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
