/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rolecall } from '../support/cli.js';
import { folderWith, offline } from '../support/scenario.js';

const TASKS = `
- user: { name: app, password: "{{ hash }}", comment: "was {{ hash }}" }
  register: made
- assert: { that: "hash in made.comment" }
- fail: { msg: "{{ made.comment }}" }
`;

test('under 2.22 the role reads a password in a result, and no report shows it', async () => {
  const cwd = folderWith({
    'tasks/main.yml': TASKS,
    'defaults/main.yml': 'hash: $6$salt$correcthorse\n',
    'scenarios/a.yml': offline('gather_facts: false\nansible: 2.22'),
  });
  const { stdout } = await rolecall(cwd, ['test', '--verbose', '--reporter=pretty', '--reporter=json=report.json']);
  const report = readFileSync(join(cwd, 'report.json'), 'utf8');
  expect(JSON.parse(report).results[0].runs[0].tasks.map(({ status }) => status)).toEqual(['changed', 'ok', 'failed']);
  expect(stdout).toContain('was $REDACTED$');
  expect(stdout + report).not.toContain('correcthorse');
});
