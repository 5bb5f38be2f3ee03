/** @module-tag live */
import { opendirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createAnsibleExecutor } from '../../../src/executor/ansible/executor.js';
import { createEmbeddedExecutor } from '../../../src/executor/embedded/executor.js';
import { encryptVault } from '../../../src/yaml/vault.js';
import { referenceAnsible } from '../../support/ansible.js';
import { projectWith, runSite } from '../../support/playbook.js';
import { startTarget, type TestTarget } from '../../support/target.js';

const alone = createEmbeddedExecutor({ ansible: async () => undefined });
const borrowing = createEmbeddedExecutor({ ansible: referenceAnsible });
let target: TestTarget;
beforeAll(async () => {
  target = await startTarget();
});
afterAll(async () => {
  await Promise.all([alone.close(), borrowing.close()]);
  await target[Symbol.asyncDispose]();
});

/** The first task stands on line 4. */
function run(engine, tasks: string[], files = {}, more = (_dir: string) => ({}), request = {}) {
  const site = `- hosts: all\n  gather_facts: false\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join('')}`;
  const dir = projectWith({ 'site.yml': site, ...files });
  const paths = { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [] };
  return runSite(engine, target.host, dir, { project: { ...paths, cwd: dir, env: {}, ...more(dir) }, ...request });
}
const saying = (expression: string) => `debug: { msg: "{{ ${expression} }}" }`;

describe('what is not installed', () => {
  test.each([
    ['{ debug: {}, with_acme.tools.things: [], tags: never }', {}, /with_acme.tools.things/, 5],
    [
      '{ import_role: { name: r }, when: false }',
      { 'roles/r/handlers/main.yml': '- acme.tools.widget: {}' },
      /widget/,
      1,
    ],
  ])('stops the run at its line: %s', async (task, files, message, line) => {
    await expect(run(borrowing, ['fail: {}', task], files)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringMatching(message),
      location: { line },
    });
  });

  test('is not asked about in a role of builtins', async () => {
    const broken = createEmbeddedExecutor({
      ansible: async () => ({ ...(await referenceAnsible()), python: '/bin/false' }),
    });
    const { outcome } = await run(broken, ['{ cron: {}, with_items: [1], when: false, module_defaults: { apt: {} } }']);
    await broken.close();
    expect(outcome.succeeded).toBe(true);
  });
});

test('hashing a password ends as under an Ansible that lacks passlib', async () => {
  const tasks = [
    "'word' | password_hash('sha512', 'saltsalt')",
    "lookup('password', '/dev/null', encrypt='sha512_crypt')",
  ].map((expression) => `{ ${saying(expression)}, ignore_errors: true }`);
  const files = { 'hidden/passlib.py': 'raise ImportError("No module named passlib")' };
  const real = createAnsibleExecutor(await referenceAnsible());
  for (const engine of [real, borrowing]) {
    const done = await run(engine, tasks, files, (dir) => ({ env: { PYTHONPATH: join(dir, 'hidden') } }));
    expect(done.tasks).toMatchObject(
      Array(2).fill({ status: 'failed', result: { msg: expect.stringContaining('passlib must be installed') } }),
    );
  }
  await real.close();
});

test('with an Ansible, its logarithm is borrowed and a vault mark is left to it', async () => {
  const { events, tasks } = await run(borrowing, [saying('[2 | pow(3), 8 | log(2)]')]);
  expect(tasks[0].result.msg).toEqual([8, 3]);
  expect(events.filter(({ type }) => type === 'borrowed')).toMatchObject([
    { borrowing: { name: 'ansible.builtin.log' } },
  ]);
  const secret = JSON.stringify(encryptVault(Buffer.from('word'), Buffer.from('pw')));
  const task = `{ ${saying('(secret | trim) is vault_encrypted')}, vars: { secret: !vault ${secret} } }`;
  await expect(run(borrowing, [task], { pw: 'pw' }, (dir) => ({ vaultPasswordFile: join(dir, 'pw') }))).rejects.toThrow(
    'Only Ansible can tell',
  );
});

describe('with no Ansible', () => {
  const edit = '{ copy: { content: a, dest: /tmp/diffed }, diff: true, register: r }';
  const failing = '{ block: [{ fail: {}, register: r, until: true }], rescue: [RESCUE] }';

  test.each([
    [[edit, 'include_tasks: tasks/later.yml'], /adds no "diff"/],
    [['{ command: echo r, register: r }', 'debug: { var: "{{ r.stdout }}" }'], /may have made it/],
    [
      ['{ debug: {}, register: r_a }', `{ debug: { var: "{{ item }}" }, loop: "{{ ['R_A'] | map('lower') }}" }`],
      /may have made it/,
    ],
    [[failing.replace('RESCUE', saying('ansible_failed_task.until'))], /ansible_failed_task.until/],
    [[saying("(['<'] | map('e') | first) + '<'")], /marked as HTML/],
    [[saying('1000 is sameas(999 + 1)')], /sameas/],
    [[saying('10.0 ** 23')], /halfway/],
    [['debug: { msg: a\u2028b }'], /U\+2028/],
    [['user: { name: ann, ssh_key_passphrase: "a\\nb" }'], /control character/],
  ])('%j is refused', async (tasks, message) => {
    await expect(run(alone, tasks, { 'tasks/later.yml': '- debug: { var: r.diff }' })).rejects.toMatchObject({
      kind: 'unsupported',
      message: expect.stringMatching(message),
    });
  });

  test('their harmless neighbours pass', async () => {
    const { outcome } = await run(alone, [
      edit,
      '{ debug: { var: "{{ item }}" }, loop: "{{ names | default([]) }}", vars: { names: [r] } }',
      failing.replace(
        'RESCUE',
        'debug: { var: ansible_failed_task }, assert: { that: ansible_failed_task.become == false }',
      ),
      saying("['<'] | map('e') | join + '<'"),
      saying("'word' | password_hash('md5')"),
    ]);
    expect(outcome.succeeded).toBe(true);
  });

  test('a printed method differs each time, and a glob has the order of the file system', async () => {
    const files = Object.fromEntries([...'hgfedcba'].map((name) => [`files/${name}`, '']));
    let folder = '';
    const printing = saying("'a'.upper | string");
    const { tasks } = await run(alone, [printing, printing, saying("query('fileglob', '*')")], files, (dir) => {
      folder = join(dir, 'files');
      return {};
    });
    expect(tasks[0].result.msg).not.toBe(tasks[1].result.msg);
    const listed = [];
    for await (const { name } of opendirSync(folder)) listed.push(join(folder, name));
    expect(tasks[2].result.msg).toEqual(listed);
  });

  test('no more hosts than `forks` run at once', async () => {
    const hosts = ['a', 'b'].map((name) => ({ name, groups: [], vars: new Map(), host: target.host }));
    const request = { inventory: { hosts, groups: new Map(), varsDirs: [] } };
    const task = 'shell: mkdir /tmp/turn && sleep 0.3 && rmdir /tmp/turn';
    const { outcome } = await run(alone, [task], {}, () => ({ env: { ANSIBLE_FORKS: '1' } }), request);
    expect(outcome.succeeded).toBe(true);
  });
});

test('facts that need lspci are borrowed', async () => {
  const { tasks } = await run(borrowing, [
    'copy: { content: "#!/bin/sh\\n", dest: /usr/local/bin/lspci, mode: "0755" }',
    'setup: { gather_subset: ["!all", "!min", hardware] }',
  ]);
  expect(tasks.map(({ via }) => via)).toEqual(['native', 'borrowed']);
});

test('the setting that turns diffs on reaches a registered result, and leaves other tasks native', async () => {
  const { outcome, tasks } = await run(
    borrowing,
    [
      'copy: { content: a, dest: /tmp/always }',
      '{ lineinfile: { path: /tmp/always, line: b }, register: r }',
      `assert: { that: [ansible_diff_mode, "r.diff[0].before == 'a'"] }`,
    ],
    {},
    () => ({ env: { ANSIBLE_DIFF_ALWAYS: 'true' } }),
  );
  expect(outcome.succeeded).toBe(true);
  expect(tasks.map(({ via }) => via)).toEqual(['native', 'borrowed', 'native']);
});

test('facts of an address with a label are left to the real module', async () => {
  // Adding an address takes a capability that the container lacks, so a script prints what `ip` would.
  const line = '1: lo inet 127.0.0.2/8 scope host secondary lo:1 valid_lft forever';
  const tasks = [
    `copy: { content: "#!/bin/sh\\necho ${line}\\n", dest: /usr/local/sbin/ip, mode: "0755" }`,
    'setup: { gather_subset: ["!all", "!min", network] }',
  ];
  await expect(run(alone, tasks)).rejects.toThrow('a labelled address of lo');
});
