import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../src/model/results.js';
import { withVerdict } from '../../src/report/verdict.js';
import { rolecall } from '../support/cli.js';
import { folderWith } from '../support/scenario.js';

/** What `rolecall test --faults --coverage` wrote in SAVED_ROLE at format 1. Later releases must read it: never redo it. */
export const SAVED_REPORT = join(import.meta.dirname, 'fixtures', 'report-v1.json');
export const SAVED_ROLE = join(import.meta.dirname, 'fixtures', 'role');

/** Its jobs are `broken`, a fault of it, `sound`, and a fault of that. */
export function savedReport(): Report {
  return JSON.parse(readFileSync(SAVED_REPORT, 'utf8'));
}

/** The saved report with other fields, and the verdict that follows from them. */
export function savedWith(change: (report: Report) => object): Report {
  const { passed: _saved, ...report } = savedReport();
  return withVerdict({ ...report, ...change(savedReport()) });
}

/** The saved report, with what `compare`, `preflight`, a bad file and a signal add to one. */
export function variedReport(): Report {
  return savedWith(({ results: [broken, fault, sound] }) => {
    const diff = { path: '/etc/motd', before: 'old\n', after: 'new\n' };
    const differences = [{ area: 'file', subject: '/etc/motd', change: 'changed', detail: 'content', diff }];
    const license = { kind: 'galaxy', subject: 'license', passed: false, expected: 'a licence', actual: 'none' };
    const error = { kind: 'input', message: 'No such module.', location: { file: 'tasks/main.yml', line: 15 } };
    return {
      results: [
        broken,
        fault,
        { ...sound, comparison: { ref: 'v1', commit: 'abcdef0123', differences } },
        { ...sound, target: 'preflight', status: 'failed', runs: [], checks: [license] },
        { ...sound, target: 'fedora', status: 'error', runs: [], checks: [], error },
      ],
      minCoverage: 100,
      interrupted: true,
      notRun: 2,
    };
  });
}

/** Runs `rolecall merge` on one report, beside the role that it speaks of. */
export function reportWith(report: Report, args: string[], env = {}) {
  const folder = folderWith({ 'report.json': JSON.stringify(report) });
  return rolecall(SAVED_ROLE, ['merge', folder, ...args], { env: { GITHUB_STEP_SUMMARY: '', ...env } });
}
