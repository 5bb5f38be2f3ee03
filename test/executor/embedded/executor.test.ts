/** @module-tag live */
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createEmbeddedExecutor } from '../../../src/executor/embedded/executor.js';
import type { RunRequest } from '../../../src/executor/executor.js';
import { InputError, InterruptedError, UnsupportedError } from '../../../src/model/errors.js';
import { encryptVault } from '../../../src/yaml/vault.js';
import { projectWith, runSite } from '../../support/playbook.js';
import { startTarget, type TestTarget } from '../../support/target.js';

const engine = createEmbeddedExecutor({ ansible: async () => undefined });
let target: TestTarget;
beforeAll(async () => {
  target = await startTarget();
});
afterAll(async () => {
  await engine.close();
  await target[Symbol.asyncDispose]();
});

/** The first task stands on line 4. */
const site = (tasks: string[], rest = '') =>
  `- hosts: all\n  gather_facts: false\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join('')}${rest}`;

function run(
  tasks: string[],
  files: Record<string, string> = {},
  request: (dir: string) => Partial<RunRequest> = () => ({}),
) {
  const dir = projectWith({ 'site.yml': site(tasks), ...files });
  return runSite(engine, target.host, dir, request(dir));
}

const withProject = (more: (dir: string) => object) => (dir: string) => ({
  project: {
    rolesPath: [],
    collectionsPath: [],
    libraryPath: [],
    filterPluginsPath: [],
    cwd: dir,
    env: {},
    ...more(dir),
  },
});
const warningsOf = ({ events }: Awaited<ReturnType<typeof run>>) =>
  events.flatMap((event) => (event.type === 'warning' ? [event.warning] : []));

describe('events', () => {
  test('carry blocks through includes, items, diffs and handlers', async () => {
    const { task, events } = await run([], {
      'site.yml': site(
        ['{ name: Outer, block: [include_tasks: inner.yml], rescue: [{ name: Mend, debug: {} }] }'],
        '  handlers: [{ name: Reload, debug: {}, listen: topic }]',
      ),
      'inner.yml': `
        - { name: Write, copy: { content: "{{ item }}", dest: /tmp/events }, loop: [a, a], loop_control: { label: "<{{ item }}>" }, notify: topic }
        - { name: Break, fail: {} }`,
    });
    expect(task('Write')).toMatchObject({
      module: 'ansible.builtin.copy',
      line: 2,
      via: 'native',
      blocks: [{ name: 'Outer', line: 4, section: 'block' }],
      items: [{ label: '<a>', status: 'changed' }],
      diffs: [{ path: '/tmp/events', after: 'a', item: '<a>' }],
      notified: ['topic'],
    });
    expect(task('Break')).toMatchObject({ status: 'failed', rescued: true });
    expect(task('Mend')?.blocks).toMatchObject([{ section: 'rescue' }]);
    expect(task('Reload')).toMatchObject({ handler: true });
    expect(events.filter(({ type }) => type === 'handler-notified')).toMatchObject([{ handler: { name: 'Reload' } }]);
  });

  test('hold nothing of a task under no_log', async () => {
    const { events, tasks } = await run([
      '{ copy: { content: "{{ item }}", dest: /tmp/hidden }, loop: [s3cret], no_log: true }',
    ]);
    expect(tasks).toMatchObject([{ status: 'changed' }]);
    expect(JSON.stringify(events)).not.toContain('s3cret');
  });

  test('name the unknown handler that stopped the run', async () => {
    const { outcome } = await run([], {
      'site.yml': site(
        ['{ debug: {}, changed_when: true, notify: relaod }'],
        '  handlers: [{ name: reload, debug: {} }]',
      ),
    });
    expect(outcome).toMatchObject({
      succeeded: false,
      abort: { message: expect.stringContaining('Did you mean "reload"'), location: { line: 4 } },
    });
  });
});

describe('with no Ansible to borrow from', () => {
  test.each([
    ['cron: { name: a }', /The module "cron" is not native/],
    ['file: { path: /tmp/a, nonsense: 1 }', /has no argument "nonsense"/],
    ['debug: { msg: "{{ [] | json_query(1) }}" }', /The filter "json_query" is not native/],
    ['copy: { content: a, dest: 5 }', /takes only text for "dest"/],
    ['template: { src: a, dest: /tmp/a, follow: null }', /takes only true or false for "follow"/],
    ['ping: {}', /The module "ping" is in a library folder/],
  ])('nothing catches %s', async (action, message) => {
    const tasks = [
      'debug: {}',
      `{ block: [{ ${action}, ignore_errors: true, failed_when: false }], rescue: [debug: {}] }`,
    ];
    const error = await run(tasks, { 'library/ping.py': '' }).catch((caught) => caught);
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error).toMatchObject({
      message: expect.stringMatching(message),
      fix: expect.stringContaining('--ansible 2.19'),
      location: { line: 5 },
    });
  });

  test('a skipped task or an unused default is a warning', async () => {
    const done = await run([
      '{ cron: {}, when: false }',
      '{ file: { nonsense: 1 }, when: false }',
      '{ file: {}, when: false }',
      '{ debug: {}, debugger: always, when: false }',
      '{ debug: {}, module_defaults: { acme.tools.widget: {} } }',
    ]);
    expect(done.outcome.succeeded).toBe(true);
    expect(warningsOf(done)).toMatchObject([
      { message: expect.stringContaining('"acme.tools.widget"'), location: { line: 8 } },
      { message: expect.stringContaining('"cron"'), location: { line: 4 } },
      { message: expect.stringContaining('"nonsense"'), location: { line: 5 } },
      { message: expect.stringContaining('debugger'), location: { line: 7 } },
    ]);
  });
});

test.each([
  [site(['{ ping: {}, become: true, become_method: doas }']), /become_method "doas"/, 4],
  [site(['{ debug: {}, debugger: on_failed }']), /debugger/, 4],
  [site(['{ ping: {}, delegate_to: elsewhere }']), /"elsewhere" is not a host of this scenario/, 4],
  [site(['{ ping: {}, vars: { ansible_connection: winrm } }']), /connection "winrm"/, 4],
  [site(['debug: {}'], '  strategy: free'), /strategy "free"/, 5],
  [site(['debug: {}'], '  vars_prompt: [name: a]'), /vars_prompt/, 5],
])('refuses by name: %j', async (playbook, message, line) => {
  await expect(run([], { 'site.yml': playbook })).rejects.toMatchObject({
    kind: 'unsupported',
    message: expect.stringMatching(message),
    location: { line },
  });
});

describe('ansible.cfg', () => {
  const configured = withProject((dir) => ({ configFile: join(dir, 'ansible.cfg') }));

  test('a setting that we cannot follow is refused at its line', async () => {
    const files = { 'ansible.cfg': '[defaults]\nforks = 9\nhash_behaviour = merge\n' };
    await expect(run(['debug: {}'], files, configured)).rejects.toMatchObject({
      message: expect.stringContaining('hash_behaviour = merge'),
      location: { line: 3 },
    });
    const fromEnvironment = withProject(() => ({ env: { ANSIBLE_STRATEGY: 'free' } }));
    await expect(run(['debug: {}'], {}, fromEnvironment)).rejects.toThrow('ANSIBLE_STRATEGY = free');
  });

  test('those that we can are followed', async () => {
    const config = `[defaults]\ninject_facts_as_vars = no\nerror_on_missing_handler = false\nansible_managed = Ours ; note\nhash_behaviour = replace
[privilege_escalation]\nbecome = true\nbecome_user = nobody\n`;
    const { task, outcome } = await run(
      [
        '{ name: Who, command: id -un, notify: nobody }',
        'setup: { gather_subset: min }',
        `{ name: Seen, debug: { msg: "{{ [ansible_system is defined, ansible_facts.system, lookup('template', 'a.j2')] }}" } }`,
      ],
      { 'ansible.cfg': config, 'a.j2': '{{ ansible_managed }}' },
      configured,
    );
    expect([outcome.succeeded, task('Who')?.result.stdout, task('Seen')?.result.msg]).toEqual([
      true,
      'nobody',
      [false, 'Linux', 'Ours'],
    ]);
  });
});

test('vault files and values are read with the password file', async () => {
  const lock = (text: string) => encryptVault(Buffer.from(text), Buffer.from('pw'));
  const files = {
    password: 'pw\n',
    'group_vars/all.yml': lock('a: file'),
    'host_vars/target.yml': `b: !vault |\n${lock('value').replace(/^/gm, '  ')}`,
  };
  const { tasks } = await run(
    ['debug: { msg: "{{ a }} {{ b }}" }'],
    files,
    withProject((dir) => ({ vaultPasswordFile: join(dir, 'password') })),
  );
  expect(tasks[0]?.result.msg).toBe('file value');
  await expect(run(['debug: {}'], files)).rejects.toThrow(InputError);
});

test('an injection takes the place of the first attempts of a task whose condition holds', async () => {
  const tasks = [
    '{ command: "true", register: out, until: out is success, delay: 0 }',
    '{ debug: {}, when: false }',
    'command: touch /tmp/injected',
  ];
  const done = await run(tasks, {}, (dir) => {
    const at = (...lines: number[]) => lines.map((line) => ({ file: join(dir, 'site.yml'), line }));
    return {
      injections: [
        { tasks: at(4), message: 'flaky', times: 2 },
        { tasks: at(5, 6), message: 'down', rc: 7, stderr: 'no route' },
      ],
    };
  });
  expect(done.tasks).toMatchObject([
    { status: 'changed', injected: true, result: { attempts: 3 } },
    { status: 'skipped' },
    { status: 'failed', injected: true, result: { msg: 'down', rc: 7, stderr_lines: ['no route'] } },
  ]);
  expect(await target.host.stat('/tmp/injected')).toBeUndefined();
});

test('the hosts of one task run at the same time', async () => {
  const hosts = ['a', 'b'].map((name) => ({ name, groups: [], vars: new Map(), host: target.host }));
  const meet = 'touch /tmp/met-{{ inventory_hostname }}; until [ -e /tmp/met-a -a -e /tmp/met-b ]; do sleep 0.05; done';
  const { outcome } = await run([`{ shell: "${meet}", timeout: 30 }`], {}, () => ({
    inventory: { hosts, groups: new Map(), varsDirs: [] },
  }));
  expect(outcome).toMatchObject({ succeeded: true, recap: { a: { ok: 1 }, b: { ok: 1 } } });
});

test.each([
  'command: sleep 600',
  'pause: { minutes: 10 }',
  '{ fail: {}, retries: 1, delay: 600 }',
  '{ debug: {}, loop: "{{ range(90000) | list }}" }',
])('the signal ends %s, and no always runs', async (task) => {
  const controller = new AbortController();
  const started: string[] = [];
  const emit: RunRequest['emit'] = (event) => {
    if (event.type !== 'task-start') return;
    started.push(event.task.name);
    setTimeout(() => controller.abort(), 30);
  };
  const running = run([`{ block: [${task}], always: [debug: {}] }`], {}, () => ({ signal: controller.signal, emit }));
  await expect(running).rejects.toThrow(InterruptedError);
  expect(started).toHaveLength(1);
});

test.each([
  [{ 'a.yml': '- include_tasks: a.yml' }, 'include_tasks: a.yml'],
  [{ 'roles/r/tasks/main.yml': '- include_role: { name: r }' }, 'include_role: { name: r }'],
])('an include that never ends is refused, past any rescue', async (files, task) => {
  await expect(run([`{ block: [${task}], rescue: [debug: {}] }`], files)).rejects.toThrow(/nest more than 300 deep/);
});

test('a repeated run gives the members of a set in another order', async () => {
  const tasks = [`debug: { msg: "{{ ['a', 'b'] | union(['c']) }}" }`];
  const [first, second] = [await run(tasks), await run(tasks, {}, () => ({ repeat: true }))];
  expect([first.tasks[0]?.result.msg, second.tasks[0]?.result.msg]).toEqual([
    ['a', 'b', 'c'],
    ['c', 'b', 'a'],
  ]);
});
