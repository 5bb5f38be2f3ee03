/** @module-tag live */
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { rolecall } from '../support/cli.js';
import { REFERENCE_BIN } from '../support/reference.js';
import { folderWith, offline } from '../support/scenario.js';

const SHOW_VERSION = '- debug: { msg: "{{ ansible_version.full }}" }\n';

function programs(files: Record<string, string>): string {
  const folder = folderWith(files);
  for (const name of Object.keys(files)) chmodSync(join(folder, name), 0o755);
  return folder;
}

/** A version manager's shim for the reference Ansible, which gives itself out as another release and counts its calls. */
function shimOf(release: string): string {
  return programs({
    'release.py': `__version__ = "${release}"`,
    'ansible-playbook': `#!/bin/sh
echo >> "\${0%/*}/calls"
echo "python module location = \${0%/*}"
echo "python version = 3 (${REFERENCE_BIN}/python)"`,
  });
}

function role(scenario = '', tasks = SHOW_VERSION) {
  const cwd = folderWith({ 'tasks/main.yml': tasks, 'scenarios/a.yml': offline(`gather_facts: false\n${scenario}`) });
  const cache = folderWith({});
  const run = async (path: string, ...args: string[]) => {
    const env = { PATH: path, ROLECALL_CACHE_DIR: cache };
    const { stdout } = await rolecall(cwd, ['test', '--reporter=pretty', '--reporter=json=report.json', ...args], {
      env,
    });
    const { results } = JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'));
    return {
      stdout: stdout.replace(/\s+/g, ' '),
      results,
      shown: results.map(({ runs }) => runs[0]?.tasks[0].result.msg),
    };
  };
  return { cwd, run };
}

test('with no Ansible, a job follows 2.19 or what is named, and installs nothing', async () => {
  const { results, stdout } = await role().run('/nonexistent');
  expect(results).toMatchObject([{ status: 'passed', follows: '2.19' }]);
  expect(stdout).toContain('Tested as ansible-core 2.19.');
  const named = await role('ansible: [2.20, 2.22]').run('/nonexistent');
  expect(named.results).toMatchObject(['2.20', '2.22'].map((follows) => ({ engine: 'embedded', follows })));
  expect(named.shown).toEqual([expect.stringMatching(/^2\.20\./), expect.stringMatching(/^2\.22\./)]);
});

test('follows the Ansible on PATH, and asks its shim again only when the choice may have changed', async () => {
  const shim = shimOf('2.21.3');
  const { cwd, run } = role();
  const calls = () => readFileSync(join(shim, 'calls'), 'utf8').length;
  expect(await run(shim)).toMatchObject({ results: [{ engine: 'embedded', follows: '2.21' }], shown: ['2.21.3'] });
  expect((await run(shim, '--ansible', '2.22')).results).toMatchObject([{ follows: '2.22' }]);
  expect(calls()).toBe(1);
  writeFileSync(join(cwd, '.python-version'), '3.13');
  await run(shim);
  expect(calls()).toBe(2);
});

test('a version on PATH that is not followed runs as real Ansible, unless the executor is named', async () => {
  const { run } = role();
  const path = (release: string) => [shimOf(release), '/usr/bin', '/bin'].join(delimiter);
  const real = await run(path('2.17.3'));
  expect(real.results).toMatchObject([{ status: 'passed', engine: 'ansible', follows: '2.17' }]);
  expect(real.stdout).toMatch(/2\.17\.3, which is on PATH, is outside .* so real Ansible ran/);
  const nearest = await run(path('2.99.0'), '--engine', 'embedded');
  expect(nearest.results).toMatchObject([{ status: 'passed', engine: 'embedded', follows: '2.22' }]);
  expect(nearest.stdout).toContain('so it followed the nearest, 2.22. Tested as ansible-core 2.22. 1 passed');
});

test('borrows only from the version that it follows, which it installs when a role needs it', async () => {
  const uv = programs({
    uv: `#!/bin/sh
if [ "$1" = venv ]; then for folder; do :; done; mkdir -p "$folder/bin"; else ln -s ${REFERENCE_BIN}/ansible-playbook "$(dirname "$6")/"; fi`,
  });
  const { run } = role(
    'ansible: 2.19',
    "- debug: { msg: \"{{ lookup('config', 'DEFAULT_FORKS') }} {{ ansible_version.minor }}\" }",
  );
  const { results, stdout, shown } = await run([shimOf('2.22.0'), uv, '/usr/bin', '/bin'].join(delimiter));
  expect(results).toMatchObject([{ status: 'passed', engine: 'embedded', follows: '2.19' }]);
  expect(shown).toEqual(['5 19']);
  expect(stdout).toContain('Installing ansible-core 2.19');
});
