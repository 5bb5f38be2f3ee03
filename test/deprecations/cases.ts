// Runs the role beside this file on this machine, and holds what each version of Ansible said of it.
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import type { Executor } from '../../src/executor/executor.js';
import type { Deprecation } from '../../src/model/deprecations.js';
import type { FollowedVersion } from '../../src/model/follows.js';

export const CASES = import.meta.dirname;

export interface VersionRecord {
  /** By plain `ansible-playbook`: the place that it gave, and its words. */
  printed: string[];
  /** By Rolecall under that Ansible. */
  reported: string[];
  /** From `ansible-config list`: each deprecated setting's names, and the version that removes it. */
  settings: Record<string, string[]>;
}

export const recordFile = (version: FollowedVersion): string => join(CASES, 'records', `${version}.json`);
export const recordOf = (version: FollowedVersion): VersionRecord =>
  JSON.parse(readFileSync(recordFile(version), 'utf8'));

export async function withScratch<T>(use: (scratch: string) => Promise<T>): Promise<T> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-test-')));
  writeFileSync(join(scratch, 'latin'), Buffer.from('café', 'latin1'));
  try {
    return await use(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function lineOf({ location, kind, subject, message, removedIn, owner }: Deprecation): string {
  const place = location ? `${relative(CASES, location.file)}:${location.line}` : '-';
  return [place, kind, removedIn ?? '-', kind === 'other' ? message : subject, owner].filter(Boolean).join(' ');
}

export function reportedBy(executor: Executor, env: Record<string, string> = {}): Promise<string[]> {
  return withScratch(async (scratch) => {
    const lines = new Set<string>();
    let last: unknown;
    const outcome = await executor
      .run({
        playbook: { file: join(CASES, 'playbook.yml') },
        inventory: { hosts: [], groups: new Map(), varsDirs: [] },
        project: { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [], cwd: CASES, env },
        extraVars: new Map([['scratch', scratch]]),
        signal: new AbortController().signal,
        emit(event) {
          if (event.type === 'deprecation') lines.add(lineOf(event.deprecation));
          else if (event.type === 'task-end') last = event.task;
        },
      })
      .finally(() => executor.close());
    if (!outcome.succeeded)
      throw new Error(`The cases did not run to their end: ${JSON.stringify(outcome.abort ?? last)}`);
    return [...lines].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  });
}
