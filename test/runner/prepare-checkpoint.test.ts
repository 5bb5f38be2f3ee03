/** @module-tag live */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { digestOfInputs } from '../../src/runner/checkpoints/playbook-digest.js';
import { LIFETIME_MS } from '../../src/runner/checkpoints/store.js';
import { loadScenario } from '../../src/scenario/load.js';
import { ownCache } from '../support/own-cache.js';
import { folderWith, offline, runFolder, writeFiles } from '../support/scenario.js';

let records: () => string[];

beforeEach(() => {
  const { filesIn } = ownCache();
  records = () => filesIn('checkpoints');
});

function roleWith(prepare: string) {
  return folderWith({
    'tasks/main.yml': '- { command: cat /etc/stamp, changed_when: false }\n',
    'scenarios/seed.txt': 'one',
    'scenarios/default.yml': offline(`gather_facts: false\nexpect: { idempotent: false }\nprepare:\n${prepare}`),
  });
}

const STAMP = '  - shell: cat /proc/sys/kernel/random/uuid > /etc/stamp\n';

async function run(cwd: string, options = {}) {
  const [result] = (await runFolder(cwd, options)).results;
  expect(result.status).toBe('passed');
  return { stamp: result.runs[1].tasks[0].result.stdout, cached: result.runs[0].cached ?? false };
}

it('prepares anew for another user, however that is named', async () => {
  const cwd = roleWith('  - { shell: echo $SUDO_USER > /etc/stamp, become: true }\n');
  const scenario = readFileSync(join(cwd, 'scenarios/default.yml'), 'utf8');
  const under = (files: Record<string, string>) => {
    writeFiles(cwd, files);
    return run(cwd);
  };
  expect(await under({ 'scenarios/default.yml': `${scenario}user: ann` })).toEqual({ stamp: 'ann', cached: false });
  expect(await run(cwd)).toEqual({ stamp: 'ann', cached: true });
  expect(await under({ 'scenarios/default.yml': scenario, 'ansible.cfg': '[defaults]\n' })).toMatchObject({
    cached: false,
  });
  expect(await under({ 'ansible.cfg': '[defaults]\nremote_user = root\n' })).toMatchObject({ cached: false });
  expect(await under({ 'scenarios/default.yml': `${scenario}user: bob` })).toEqual({ stamp: 'bob', cached: false });
});

it.each(['embedded', 'ansible'])(
  'reuses the prepared state on %s until a file changes, it expires or the cache is turned off',
  async (engine) => {
    const cwd = roleWith(`${STAMP}  - copy: { src: seed.txt, dest: /etc/seed }\n`);
    const first = await run(cwd, { engine });
    expect(await run(cwd, { engine })).toEqual({ stamp: first.stamp, cached: true });
    expect((await run(cwd, { engine, cache: false })).stamp).not.toBe(first.stamp);

    const [record] = records();
    const expired = { ...JSON.parse(readFileSync(record, 'utf8')), startedAt: Date.now() - LIFETIME_MS };
    writeFileSync(record, JSON.stringify(expired));
    expect((await run(cwd, { engine })).cached).toBe(false);

    writeFiles(cwd, { 'scenarios/seed.txt': 'two' });
    expect((await run(cwd, { engine })).cached).toBe(false);
  },
);

it('follows a lookup, a role and a file that a template names, and repeats what runs on this machine', async () => {
  const cwd = roleWith(`${STAMP}  - copy: { content: "{{ lookup('file', 'seed.txt') }}", dest: /etc/a }
  - copy: { src: "{{ 'other' }}.txt", dest: /etc/b }
  - include_role: { name: "{{ playbook_dir }}/helper" }
  - { shell: "echo once >> {{ playbook_dir }}/count", delegate_to: localhost }\n`);
  writeFiles(cwd, { 'scenarios/other.txt': 'one', 'scenarios/helper/tasks/main.yml': '- command: echo one\n' });
  const { stamp } = await run(cwd);
  expect(await run(cwd)).toEqual({ stamp, cached: true });
  expect(readFileSync(join(cwd, 'scenarios/count'), 'utf8')).toBe('once\nonce\n');
  for (const file of ['seed.txt', 'other.txt', 'helper/tasks/main.yml']) {
    writeFiles(cwd, { [`scenarios/${file}`]: '- command: echo two\n' });
    expect((await run(cwd)).cached, file).toBe(false);
  }
});

it.each([
  ['a process', '  - shell: setsid sleep 600 >/dev/null 2>&1 &\n'],
  ['a line in /etc/hosts', '  - shell: echo 127.0.0.9 db >> /etc/hosts\n'],
  ['a file in memory', '  - shell: echo a > /dev/shm/a\n'],
])('prepares afresh each time when that leaves %s, which an image loses', async (_what, task) => {
  const cwd = roleWith(STAMP + task);
  const runs = [await run(cwd), await run(cwd), await run(cwd)];
  expect(runs.map(({ cached }) => cached)).toEqual([false, false, false]);
  expect(new Set(runs.map(({ stamp }) => stamp)).size).toBe(3);
  expect(records().map((file) => JSON.parse(readFileSync(file, 'utf8')).images)).toEqual([{}]);
});

describe("the key of real Ansible's prepare", () => {
  const digest = (cwd: string) => {
    const scenario = loadScenario(join(cwd, 'scenarios/default.yml'));
    return digestOfInputs(scenario.prepare ?? { tasks: [] }, scenario, [scenario.vars]);
  };

  it('follows files through includes and free-form arguments, and ignores the role', () => {
    const cwd = roleWith('  - import_tasks: more/tasks.yml\n');
    writeFiles(cwd, {
      'scenarios/more/tasks.yml': '- script: ../run.sh now\n- copy: src=beside dest=/b\n',
      'run.sh': 'a',
      'scenarios/more/beside': 'a',
    });
    const digests = [digest(cwd)];
    for (const file of ['run.sh', 'scenarios/more/beside', 'tasks/main.yml']) {
      writeFiles(cwd, { [file]: '[]' });
      digests.push(digest(cwd));
    }
    expect(digests.map((each) => digests.indexOf(each))).toEqual([0, 1, 2, 2]);
  });

  it.each([
    `debug: { msg: "{{ lookup('env', 'HOME') }}" }`,
    'copy: { src: "{{ name }}.conf", dest: /a }',
    'copy: src={{ name }}.conf dest=/a',
    '{ command: date, delegate_to: localhost }',
    'include_role: { name: other }',
    '{ debug: {}, with_fileglob: "*" }',
  ])('does not exist for %s', (task) => {
    expect(digest(roleWith(`  - ${task}\n`))).toBeUndefined();
  });
});
