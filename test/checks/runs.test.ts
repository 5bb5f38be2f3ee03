/** @module-tag live */
import { expect, test } from 'vitest';
import { runRole as runWithFacts } from '../support/scenario.js';
import { failures, runRole } from './role-run.js';

const GUARDED = {
  'handlers/main.yml': '- name: Restart\n  debug: msg=restart\n- name: Reload\n  debug: msg=reload\n',
  'tasks/main.yml': `- name: Outer
  block:
    - name: Set up
      block:
        - name: Install
          command: "{{ 'true' if broken else 'false' }}"
          changed_when: false
      rescue:
        - debug: msg=recovering
      always:
        - debug: msg=tidying
          when: not broken
  rescue:
    - debug: msg=never
- name: Write {{ item_name }}
  copy: { dest: /etc/banner, content: hello }
  notify: "{{ 'Reload' if broken else 'Restart' }}"
- name: Optional
  when: broken
  block:
    - name: Extra
      ping:
- name: Report
  uri: { url: "https://api.example.test/{{ 'old' if broken else 'hook' }}?a=1", method: POST, body_format: json, body: { n: 1 } }
`,
};

const ABOUT_RUNS = `
vars: { item_name: banner }
http: { https://api.example.test/hook: {}, https://api.example.test/old: {} }
expect:
  recap: { rescued: 1, changed: { min: 1 } }
  blocks:
    Set up: { rescued: true, failed_task: Install, always: true }
    Outer: { rescued: false }
    Optional: false
  tasks:
    Write banner: { first: changed, second: ok, result: { dest: /etc/banner } }
    tasks/main.yml:6: { first: failed }
    Extra: { second: skipped }
  handlers: { Restart: { count: 1 }, Reload: { count: 0 } }
  commands: [python3 -c 'import urllib.request as r; r.urlopen("https://api.example.test/old")']
  requests:
    POST https://api.example.test/hook: { count: 2, json: { n: 1 }, headers: { content-type: application/json } }
    https://api.example.test/old: false
`;

test('recap, blocks, tasks, handlers and requests pass on a sound role', async () => {
  const result = await runRole({ ...GUARDED, 'defaults/main.yml': 'broken: false' }, ABOUT_RUNS);
  expect(failures(result)).toEqual([]);
  expect(result.checks).toHaveLength(14);
});

test('and each catches its fault on a broken one', async () => {
  expect(failures(await runRole({ ...GUARDED, 'defaults/main.yml': 'broken: true' }, ABOUT_RUNS))).toEqual([
    'recap converge: rescued 1 / rescued 0',
    'block Set up: rescued, failed_task Install, always ran / not rescued, failed_task: none: no task failed, always did not run',
    'block Optional: did not run / ran',
    'task tasks/main.yml:6: first failed / first ok',
    'task Extra: second skipped / second ok',
    'handler Restart: count 1 / never notified',
    'handler Reload: did not run / ran',
    'request POST https://api.example.test/hook: count 2, json n 1, headers content-type application/json / never made',
    'request https://api.example.test/old: not made / made',
  ]);
});

const RESTLESS = {
  'tasks/main.yml': `- name: Stamp
  copy: { dest: "/etc/{{ item }}", content: "{{ 'fixed' if item == 'calm' else now().isoformat() }}\\n" }
  loop: [calm, restless]
  when: restless | default(false)
- shell: echo more >> /etc/hidden; echo more >> /etc/tolerated
  changed_when: false
`,
};

test('a change on the second run, on the disk or in check mode is shown with its place, item and diff', async () => {
  const scenario =
    'vars: { restless: true }\nexpect: { idempotent: { strict: true, ignore: /etc/tol* }, check_mode: true }';
  const result = await runRole(RESTLESS, scenario);
  expect(failures(result)).toEqual([
    'idempotent idempotence: no task changes / 1 task changed on the second run',
    'idempotent disk: the disk stays as it was / 2 paths changed on the second run',
    'check_mode check: no task changes / 1 task would change in check mode',
  ]);
  const [second, disk] = result.checks.filter(({ passed }) => !passed);
  expect(second.evidence).toMatchObject([
    {
      title: 'Stamp',
      location: { file: 'tasks/main.yml', line: 1 },
      item: 'restless',
      diffs: [{ path: '/etc/restless' }],
    },
  ]);
  expect(disk.evidence[0].diffs[0]).toMatchObject({ path: '/etc/hidden', before: 'more\n', after: 'more\nmore\n' });
});

test('strict and check_mode pass on a calm role', async () => {
  const result = await runRole(
    RESTLESS,
    'expect: { idempotent: { strict: true, ignore: [/etc/tolerated, /etc/hidden] }, check_mode: true }',
  );
  expect(result.checks.map(({ subject, passed }) => [subject, passed])).toEqual(
    ['converge', 'idempotence', 'disk', 'check'].map((subject) => [subject, true]),
  );
});

test('when holds for each host by itself', async () => {
  const scenario = `hosts: { a: { vars: { restless: true } }, b: }
expect:
  idempotent: { when: inventory_hostname == 'b' }
  files: { /etc/calm: }`;
  expect(failures(await runRole(RESTLESS, scenario))).toEqual(['b file /etc/calm: exists / does not exist']);
});

const PICKY = {
  'handlers/main.yml': '- name: Restart\n  ping:\n',
  'tasks/main.yml': `- name: Prepare
  command: "true"
  changed_when: bad | default(false)
  notify: Restart
- name: Check input
  shell: echo looked; echo port must be set >&2; exit 3
  when: bad | default(false)
`,
};

test('a failed run shows the message and output, and warns of the handler that it left', async () => {
  const result = await runRole(PICKY, 'vars: { bad: true }');
  expect(failures(result)).toEqual([
    expect.stringMatching(/^converge converge: the run succeeds \/ "Check input" failed/),
  ]);
  expect(result.checks[0].evidence).toMatchObject([
    { location: { line: 5 }, text: expect.stringContaining('stdout: looked\nstderr: port must be set') },
  ]);
  expect(result.warnings).toMatchObject([
    { message: 'The handler "Restart" was notified in the converge run, and never ran.' },
  ]);
});

test.each([
  ['vars: { bad: true }\nexpect: { failure: { task: Check input, message: must be set } }', [], 1],
  [
    'vars: { bad: true }\nexpect: { failure: { task: Prepare } }',
    ['failure Prepare: a failure with task Prepare / task "Check input"'],
    1,
  ],
  [
    'expect: { failure: { message: set } }',
    ['failure converge: a failure with message contains "set" / the run succeeded'],
    1,
  ],
  ['expect: { failure: { task: Prepare, when: false } }', [], 2],
  [
    'hosts: { a: { vars: { bad: true } }, b: }\nexpect: { failure: { task: Check input } }',
    ['b failure Check input: a failure with task "Check input" / no task failed on this host'],
    1,
  ],
  ['inject: [{ task: Prepare }]', [], 3],
  [
    'inject: [{ task: Check input }]',
    ['inject Check input: the injected failure happens / the task was skipped or never reached'],
    1,
  ],
])('%j', async (scenario, failed, runs) => {
  const result = await runRole(PICKY, scenario);
  expect(failures(result)).toEqual(failed);
  expect(result.runs).toHaveLength(runs);
});

test('a run that only gathers facts fails', async () => {
  expect(failures(await runWithFacts(PICKY, 'tags: [nothing]'))).toEqual([
    'converge converge: some task runs / no task ran',
  ]);
});

test('a failed service task shows the journal', async () => {
  const tasks = `- copy: { dest: /etc/systemd/system/app.service, content: "[Service]\\nType=oneshot\\nExecStart=/bin/ls /no-licence\\n" }
- systemd: { name: app, state: started, daemon_reload: true }`;
  const { checks } = await runRole({ 'tasks/main.yml': tasks }, 'init: systemd');
  expect(checks[0].evidence[1]).toEqual({ title: 'Journal of app', text: expect.stringContaining('/no-licence') });
});

test('what a no_log task wrote reaches no result', async () => {
  const scenario = `vars: { secret: hunter2 }
expect:
  idempotent: strict
  files:
    /etc/key: [{ content: other }, { contains: "{{ secret }}!" }]
    /etc/hostname: { content: other, no_log: false }
  commands:
    echo {{ secret }}; false:`;
  const tasks = '- shell: echo {{ secret }} >> /etc/key\n  changed_when: false\n  no_log: true';
  const result = await runRole({ 'tasks/main.yml': tasks }, scenario);
  expect(failures(result)).toEqual([
    'idempotent disk: the disk stays as it was / 1 path changed on the second run',
    'file /etc/key: content other / content (hidden by no_log)',
    'file /etc/key: content (hidden by no_log) / content (hidden by no_log)',
    'file /etc/hostname: content other / content instance',
    'command echo {{ secret }}; false: rc 0 / rc 1',
  ]);
  expect(JSON.stringify(result)).not.toContain('hunter2');
});

test.each([
  ['files: { /etc: { owner: "{{ nobody }}" } }', /^input: Cannot work out this expected value: 'nobody' is undefined/],
  ['files: { /etc: { exists: "{{ 3 }}" } }', /^input: "exists" must be true or false, but is 3/],
  ['tasks: { Misspelt: not_run }', /^input: There is no task named "Misspelt"/],
  ['tasks: { Write the wrong thing: not_run }', /^input: There is no task named "Write the wrong thing"/],
])('%j is an error once it can be known', async (expectation, error) => {
  const tasks = '- name: "{{ inventory_hostname }}"\n  ping:\n- name: Write {{ inventory_hostname }}\n  ping:';
  const result = await runRole({ 'tasks/main.yml': tasks }, `expect: { ${expectation} }`);
  expect(failures(result)[0]).toMatch(error);
  expect(result.error.location).toMatchObject({ line: 4 });
});
