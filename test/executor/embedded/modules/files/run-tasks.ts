import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { createEmbeddedExecutor } from '../../../../../src/executor/embedded/executor.js';
import type { Host } from '../../../../../src/host/host.js';
import type { TaskRecord } from '../../../../../src/model/events.js';
import { writeTree } from '../../../../scenario/tree.js';
import { shell, startTarget, type TestTarget } from '../../../../support/target.js';

interface Options {
  files?: Record<string, string | Buffer>;
  checkMode?: boolean;
  host?: Host;
}

/** One container for a test file, with an empty /tmp/case for each test. */
export function useTarget() {
  let target: TestTarget;
  beforeAll(async () => {
    target = await startTarget();
  });
  beforeEach(async () => {
    await shell(target.host, 'rm -rf /tmp/case; mkdir /tmp/case');
  });
  afterAll(() => target?.environment.remove());

  async function run(tasks: object[], { files, checkMode, host = target.host }: Options = {}) {
    const folder = writeTree({ ...files, 'site.yml': JSON.stringify([{ hosts: 'all', gather_facts: false, tasks }]) });
    const records: TaskRecord[] = [];
    const engine = createEmbeddedExecutor({});
    try {
      await engine.run({
        playbook: { file: join(folder, 'site.yml') },
        inventory: { hosts: [{ name: 'target', groups: [], vars: new Map(), host }], groups: new Map(), varsDirs: [] },
        project: { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [], cwd: folder, env: {} },
        checkMode,
        signal: new AbortController().signal,
        emit: (event) => event.type === 'task-end' && records.push(event.task),
      });
    } finally {
      await engine.close();
    }
    return { records, folder };
  }

  return { run, host: () => target.host, shell: (script: string) => shell(target.host, `cd /tmp/case; ${script}`) };
}
