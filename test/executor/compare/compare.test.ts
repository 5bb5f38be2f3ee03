import { expect, test } from 'vitest';
import { createAnsibleExecutor } from '../../../src/executor/ansible/executor.js';
import { compareDisks, compareRuns } from '../../../src/executor/compare/index.js';
import { scrubText } from '../../../src/executor/compare/scrub.js';
import { createEmbeddedExecutor } from '../../../src/executor/embedded/executor.js';
import type { Executor } from '../../../src/executor/executor.js';
import { snapshotDisk } from '../../../src/host/state/disk/index.js';
import type { RunResult } from '../../../src/model/results.js';
import { referenceAnsible } from '../../support/ansible.js';
import { projectWith, runSite } from '../../support/playbook.js';
import { startTarget } from '../../support/target.js';

const SITE = `- hosts: all
  tasks:
    - name: Write
      copy: { content: "built {{ ansible_facts.date_time.iso8601 }}", dest: /etc/stamp }
      no_log: true
    - name: Edit
      lineinfile: { path: /etc/profile, line: "# note", backup: true }
    - name: Ask
      command: echo hello
`;

async function converge(engine: Executor, dir: string) {
  const { host, environment } = await startTarget();
  try {
    const { outcome, tasks } = await runSite(engine, host, dir);
    const runs: RunResult[] = [{ ...outcome, phase: 'converge', tasks, notifiedHandlers: [], durationMs: 0 }];
    const disk = await snapshotDisk(host);
    await host.run(['sh', '-c', 'echo extra >>/etc/stamp; chmod 600 /etc/profile; echo "192.0.2.1 db" >>/etc/hosts']);
    return { runs, disk, alteredDisk: await snapshotDisk(host) };
  } finally {
    await Promise.all([engine.close(), environment.remove()]);
  }
}

test('two engines agree on a play, and each kind of difference is found', { tags: 'live' }, async () => {
  const dir = projectWith({ 'site.yml': SITE });
  const [embedded, ansible] = await Promise.all([
    converge(createEmbeddedExecutor(), dir),
    converge(createAnsibleExecutor(await referenceAnsible()), dir),
  ]);
  expect([...compareRuns(embedded, [ansible]), compareDisks(embedded, [ansible])]).toMatchObject([
    { check: { passed: true }, leftOut: [] },
    { check: { passed: true }, leftOut: [] },
  ]);

  const altered = (alter: (run: RunResult) => unknown) => {
    const runs = structuredClone(embedded.runs);
    alter(runs[0]);
    return compareRuns({ runs }, [ansible])[0].check;
  };
  expect(altered(({ tasks }) => Object.assign(tasks[3].result, { stdout: 'bye' }))).toMatchObject({
    passed: false,
    expected: 'result.stdout under Ansible: "hello"',
    actual: 'result.stdout under the embedded executor: "bye"',
    evidence: [{ title: 'Ask (target)', location: { file: `${dir}/site.yml`, line: 8 } }],
  });
  expect(altered(({ tasks }) => Object.assign(tasks[2], { status: 'ok' })).expected).toBe(
    'status under Ansible: changed',
  );
  expect(altered(({ tasks }) => tasks.splice(2, 1)).expected).toBe('next task under Ansible: "Edit" (line 6)');
  expect(altered(({ tasks }) => tasks.push(tasks[2])).expected).toBe('next task under Ansible: none');
  expect(altered(({ recap }) => recap.target.ignored++).actual).toContain('ignored=1');
  expect(altered((run) => Object.assign(run, { succeeded: false })).expected).toBe('outcome under Ansible: succeeded');
  expect(compareRuns({ runs: [] }, [ansible])).toMatchObject([{ check: { passed: false, subject: 'converge' } }]);

  const files = compareDisks({ disk: embedded.alteredDisk }, [ansible]).check;
  expect(files.passed).toBe(false);
  expect(files.evidence?.[0].diffs?.map(({ path }) => path)).toEqual(['/etc/hosts', '/etc/profile', '/etc/stamp']);
});

test.each([
  ["Task failed: Error while evaluating conditional: 'x' is undefined", "'x' is undefined"],
  ['from /root/.ansible/tmp/ansible-tmp-1.2-3-4/.source.txt: denied', 'from <temporary>: denied'],
  [`at ${new Date().toISOString()}`, 'at <now>'],
  ['at 2001-02-03T04:05:06Z, 1000000000', 'at 2001-02-03T04:05:06Z, 1000000000'],
])('scrubs %s', (text, scrubbed) => {
  expect(scrubText(text)).toBe(scrubbed);
});
