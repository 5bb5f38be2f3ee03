import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Executor, RunRequest } from '../../src/executor/executor.js';
import type { Host } from '../../src/host/host.js';
import type { ExecutorEvent } from '../../src/model/events.js';

/** A folder that holds these files until the test ends. */
export function projectWith(files: Record<string, string>): string {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-test-')));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  }
  return dir;
}

/** Runs the folder's `site.yml` on one host, `target`, unless the request says otherwise. */
export async function runSite(engine: Executor, host: Host, dir: string, request: Partial<RunRequest> = {}) {
  const events: ExecutorEvent[] = [];
  const outcome = await engine.run({
    playbook: { file: join(dir, 'site.yml') },
    inventory: { hosts: [{ name: 'target', groups: [], vars: new Map(), host }], groups: new Map(), varsDirs: [] },
    project: { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [], cwd: dir, env: {} },
    signal: new AbortController().signal,
    ...request,
    emit(event) {
      events.push(event);
      request.emit?.(event);
    },
  });
  const tasks = events.flatMap((event) => (event.type === 'task-end' ? [event.task] : []));
  return { outcome, events, tasks, task: (name: string) => tasks.find((task) => task.name === name) };
}
