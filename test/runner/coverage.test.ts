/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rolecall } from '../support/cli.js';
import { folderWith, offline, runFolder } from '../support/scenario.js';

const ROLE = {
  'tasks/main.yml': `
    - { name: Chosen, debug: {}, when: wanted }
    - { name: Some items, debug: {}, loop: [1, 2], when: item == 1 }
    - name: Guarded
      when: wanted
      block:
        - { name: Risky, copy: { content: a, dest: /etc/a }, notify: Used }
        - { name: Never, debug: {}, when: 1 > 2 }
      rescue:
        - { name: Mend, debug: {} }`,
  'handlers/main.yml': '- { name: Used, debug: {} }\n- { name: Unused, debug: {} }\n',
  'scenarios/on.yml': offline('gather_facts: false\nvars: { wanted: true }'),
};

const missed = (report) =>
  report.coverage.flatMap(({ points }) =>
    points.filter(({ hits }) => hits === 0).map(({ kind, name }) => `${kind} ${name}`),
  );

it.each(['embedded', 'ansible'] as const)('lists what never ran, on %s', async (engine) => {
  const report = await runFolder(folderWith(ROLE), { coverage: true, engine });
  expect(missed(report)).toEqual([
    'handler Unused',
    'when-false Chosen',
    'rescue Guarded',
    'when-false Guarded',
    'task Never',
    'when-true Never',
    'task Mend',
  ]);
});

it('merges scenarios, writes lcov, and fails below the minimum', async () => {
  const cwd = folderWith({
    ...ROLE,
    'scenarios/off.yml': offline('gather_facts: false\nvars: { wanted: false }'),
    'scenarios/rescued.yml': offline(
      'gather_facts: false\nvars: { wanted: true }\ninject: [{ task: Risky, fail: refused }]',
    ),
  });
  const low = await rolecall(cwd, ['test', '--min-coverage', '90']);
  expect(low.stdout).toContain('Coverage 81.2%  tasks 4/5, handlers 1/2, rescues 1/1, sides of when 7/8');
  expect(low.stdout).toContain('tasks/main.yml:7  never ran  Never');
  expect(low.exitCode).toBe(1);
  expect(readFileSync(join(cwd, 'coverage/lcov.info'), 'utf8')).toMatch(
    /^SF:tasks\/main.yml\n(.*\n)*DA:7,0\n(.*\n)*BRH:8$/m,
  );
  expect((await rolecall(cwd, ['test', '--min-coverage', '81'])).exitCode).toBe(0);
});
