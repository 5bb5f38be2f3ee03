/** @module-tag live */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createAnsibleExecutor } from '../../../src/executor/ansible/executor.js';
import type { Executor } from '../../../src/executor/executor.js';
import { EnvironmentError, InputError, InterruptedError } from '../../../src/model/errors.js';
import { PyFloat, type Raw, type RawDict } from '../../../src/python/values.js';
import { loadYamlFile } from '../../../src/yaml/load.js';
import { ansibleUnderTest } from '../../support/ansible.js';
import { projectWith, runSite } from '../../support/playbook.js';
import { startTarget, type TestTarget } from '../../support/target.js';

let target: TestTarget;
let engine: Executor;
beforeAll(async () => {
  engine = createAnsibleExecutor(await ansibleUnderTest());
  target = await startTarget();
});
afterAll(() => target.environment.remove());

const PLAY = '- hosts: all\n  gather_facts: false\n';

test('reports places, blocks, diffs, items, handlers and results', async () => {
  const dir = projectWith({
    'site.yml': `${PLAY}  roles: [web]\n`,
    'roles/web/tasks/main.yml': `- name: Outer
  block:
    - include_tasks: inner.yml
  rescue:
    - name: Secret
      debug: { msg: hunter2 }
      no_log: true
- name: Last
  fail:
`,
    'roles/web/tasks/inner.yml': `- block:
    - name: Write {{ 1 + 1 }}
      lineinfile: { path: /tmp/words, line: "{{ item }}", create: true }
      loop: [a, a]
      loop_control: { label: "word {{ item }}" }
      register: written
      notify: topic
    - name: Show
      debug: { msg: ["{{ written }}", "{{ ansible_diff_mode }}"] }
  always:
    - name: Break
      fail:
`,
    'roles/web/handlers/main.yml': '- name: Restart\n  debug:\n  listen: topic\n',
  });
  const [main, inner] = ['main', 'inner'].map((name) => join(dir, `roles/web/tasks/${name}.yml`));
  const { outcome, events, task } = await runSite(engine, target.host, dir);

  expect(outcome).toEqual({
    succeeded: false,
    recap: { target: { ok: 4, changed: 1, unreachable: 0, failed: 1, skipped: 0, rescued: 1, ignored: 0 } },
  });
  expect(task('Write 2')).toMatchObject({
    ...{ module: 'ansible.builtin.lineinfile', role: 'web', file: inner, line: 2, status: 'changed' },
    blocks: [
      { name: 'Outer', file: main, line: 1, section: 'block' },
      { file: inner, line: 1, section: 'block' },
    ],
    items: [{ label: 'word a', status: 'changed' }],
    diffs: [{ path: '/tmp/words', before: '', after: 'a\n' }],
    notified: ['topic'],
  });
  expect(task('Show')?.result.msg).toEqual([task('Write 2')?.result, false]);
  expect(task('Break')).toMatchObject({ rescued: true, blocks: [{ section: 'block' }, { section: 'always' }] });
  expect(task('Secret')?.blocks).toMatchObject([{ name: 'Outer', section: 'rescue' }]);
  expect(task('Last')?.rescued).toBeUndefined();
  expect(JSON.stringify(events)).not.toContain('hunter2');
  expect(events.filter(({ type }) => type === 'handler-notified')).toMatchObject([
    { handler: { name: 'Restart', line: 1 } },
  ]);
  expect(task('Restart')).toBeUndefined();
});

test('runs plays made in memory as a playbook in their folder, with the whole request', async () => {
  const dir = projectWith({
    'files/note': 'from files',
    'group_vars/web.yml': 'colour: red\n',
    'host_vars/target.yml': 'ansible_connection: local\n',
    'inventory/group_vars/site.yml': 'size: 3\n',
    'elsewhere/scenario.yml': `# a comment
- name: Copy
  copy: { src: note, dest: /tmp/note }
  check_mode: false
- name: Show
  debug:
    msg: ["{{ playbook_dir }}", "{{ colour }}", "{{ size }}", "{{ literal }}", "{{ ratio | type_debug }}", "{{ ansible_check_mode }}", "{{ ansible_connection }}"]
- name: Left out
  fail:
  tags: [slow]
`,
  });
  const scenario = join(dir, 'elsewhere/scenario.yml');
  const play: RawDict = new Map<string, Raw>([
    ['hosts', 'site'],
    ['gather_facts', false],
    ['tasks', loadYamlFile(scenario, {})],
  ]);
  const listing = readdirSync(dir);
  const { task, tasks } = await runSite(engine, target.host, dir, {
    playbook: { plays: [play], dir },
    inventory: {
      hosts: [{ name: 'target', groups: ['web'], vars: new Map([['ansible_connection', 'ssh']]), host: target.host }],
      groups: new Map([['site', { vars: new Map([['ratio', new PyFloat(1)]]), children: ['web'] }]]),
      varsDirs: [join(dir, 'inventory')],
    },
    extraVars: new Map([['literal', '{{ 1 + 1 }}']]),
    skipTags: ['slow'],
    checkMode: true,
  });

  expect(task('Copy')?.result.msg).toBeUndefined();
  expect(tasks.map(({ name, file, line }) => [name, file, line])).toEqual([
    ['Copy', scenario, 2],
    ['Show', scenario, 5],
  ]);
  expect(task('Show')?.result.msg).toEqual([dir, 'red', 3, '{{ 1 + 1 }}', 'float', true, 'docker']);
  expect(String(await target.host.read('/tmp/note'))).toBe('from files');
  expect(readdirSync(dir)).toEqual(listing);
});

test('injects failures, for all attempts or the first few', async () => {
  const dir = projectWith({
    'site.yml': `${PLAY}  tasks:
    - { name: Retried, debug: {}, register: r, until: r is succeeded, retries: 5, delay: 0 }
    - { name: Not reached, debug: {}, when: false }
    - { name: Fails, command: touch /tmp/injected }
`,
  });
  const at = (line: number) => ({ file: join(dir, 'site.yml'), line });
  const injections = [
    { tasks: [at(4)], message: 'flaky', times: 2 },
    { tasks: [at(5), at(6)], message: 'mirror is down', rc: 7, stderr: 'no route' },
  ];
  const { task } = await runSite(engine, target.host, dir, { injections });

  expect(task('Retried')).toMatchObject({ status: 'ok', injected: true, result: { attempts: 3 } });
  expect(task('Not reached')?.status).toBe('skipped');
  expect(task('Fails')).toMatchObject({
    status: 'failed',
    injected: true,
    result: { msg: 'mirror is down', rc: 7, stderr: 'no route' },
  });
  expect(await target.host.stat('/tmp/injected')).toBeUndefined();
});

test('a playbook that Ansible refuses is an input error at its line', async () => {
  const dir = projectWith({ 'site.yml': `${PLAY}  tasks:\n    - debug:\n    - no_such_module:\n` });
  const error = await runSite(engine, target.host, dir).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({
    message: expect.stringContaining('no_such_module'),
    location: { file: join(dir, 'site.yml'), line: 5 },
  });
});

test('an error on the way ends the run with its reason', async () => {
  const dir = projectWith({
    'site.yml': `${PLAY}  tasks:\n    - debug:\n    - { debug: {}, changed_when: true, notify: nobody }\n`,
  });
  const { outcome } = await runSite(engine, target.host, dir);
  expect(outcome).toMatchObject({
    succeeded: false,
    abort: { message: expect.stringContaining("'nobody'") },
    recap: { target: { ok: 1 } },
  });
});

test('an abort leaves no process behind', async () => {
  const dir = projectWith({
    'site.yml': `${PLAY}  tasks:\n    - shell: echo $$ >draft && mv draft pid && exec sleep 300\n      delegate_to: localhost\n`,
  });
  const abort = new AbortController();
  const running = runSite(engine, target.host, dir, { signal: abort.signal });
  await vi.waitUntil(() => existsSync(join(dir, 'pid')), { timeout: 120_000, interval: 100 });
  abort.abort(new InterruptedError('stopped'));

  await expect(running).rejects.toThrow(InterruptedError);
  const commandLine = `/proc/${readFileSync(join(dir, 'pid'), 'utf8').trim()}/cmdline`;
  await vi.waitFor(() => expect(existsSync(commandLine) ? readFileSync(commandLine, 'utf8') : '').toBe(''), 5000);
});

test('a dead container is an error that no rescue catches', async () => {
  const doomed = await startTarget();
  await doomed.environment.remove();
  const dir = projectWith({
    'site.yml': `${PLAY}  tasks:\n    - block: [{ raw: id, ignore_unreachable: true }]\n      rescue: [debug: {}]\n`,
  });
  await expect(runSite(engine, doomed.host, dir)).rejects.toThrow(EnvironmentError);
});

test("Ansible's own crash gives its cause without the traceback", async () => {
  const dir = projectWith({ 'site.yml': `${PLAY}  serial:\n  tasks: [debug: {}]\n` });
  await expect(runSite(engine, target.host, dir)).rejects.toThrow(
    /^ansible-playbook [\d.]+ crashed: object of type 'NoneType' has no len\(\)$/,
  );
});
