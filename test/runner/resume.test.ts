/** @module-tag live */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { snapshotDisk } from '../../src/host/state/disk/index.js';
import { withNewAddresses } from '../../src/host/state/live/index.js';
import { runScenariosWith } from '../../src/runner/run-scenarios.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { rolecall } from '../support/cli.js';
import { DEBIAN_12 } from '../support/images.js';
import { ownCache } from '../support/own-cache.js';
import { failedChecks, folderWith, offline, runFolder, writeFiles } from '../support/scenario.js';

let cache: ReturnType<typeof ownCache>;
beforeEach(() => {
  cache = ownCache();
});

const SLOW = `- name: Slow
  shell: sleep 1.1; cat /proc/sys/kernel/random/uuid | tee /etc/stamp /tmp/stamp
  args: { creates: /etc/stamp }
  register: slow
`;
const PAGE = '- { name: Page, template: { src: page.j2, dest: /etc/page } }\n';
const STAMP = '- { name: Stamp, command: cat /etc/stamp, changed_when: false }\n';

const roleWith = (tasks: string, scenario = '', more = {}) =>
  folderWith({
    'tasks/main.yml': tasks,
    'templates/page.j2': 'one',
    'scenarios/default.yml': offline(scenario),
    ...more,
  });
const resume = async (cwd: string, options = {}) => (await runFolder(cwd, { resume: true, ...options })).results[0];
const stampOf = ({ runs }) => runs.at(-1).tasks.find(({ name }) => name === 'Stamp').result.stdout;

it('goes on after the slow task, with its result and /tmp, and says so in every reporter', async () => {
  const uses = `- assert: { that: "not slow.changed or slow.stdout == lookup('vars', 'seen').stdout" }\n`;
  const cwd = roleWith(
    `${SLOW}${PAGE}${STAMP}- { command: cat /tmp/stamp, register: seen, changed_when: false }\n${uses}`,
    'init: systemd\nexpect: { files: { /etc/page: { content: "{{ wanted }}" } } }\nvars: { wanted: one }',
  );
  const first = await resume(cwd);
  expect([first.status, first.resumed]).toEqual(['passed', undefined]);

  writeFiles(cwd, { 'templates/page.j2': 'two' });
  const second = await resume(cwd);
  expect(second.resumed).toEqual({ phase: 'converge', task: 'Page', location: { file: 'tasks/main.yml', line: 5 } });
  expect([stampOf(second), failedChecks(second)]).toEqual([stampOf(first), ['file /etc/page']]);
  expect(second.runs.map(({ recap }) => recap)).toEqual(first.runs.map(({ recap }) => recap));

  const reporters = ['junit', 'html', 'github'].flatMap((name) => ['--reporter', `${name}=${name}.out`]);
  const { stdout } = await rolecall(cwd, ['test', '--resume', ...reporters]);
  const texts = ['junit', 'html', 'github'].map((name) => readFileSync(join(cwd, `${name}.out`), 'utf8'));
  for (const text of [stdout, ...texts]) expect(text).toMatch(/resumed from \S+Page\S+ \(tasks\/main.yml:5\)/);

  for (const options of [{ resume: false }, { cache: false }]) {
    const plain = await resume(cwd, options);
    expect([plain.resumed, stampOf(plain) === stampOf(first)]).toEqual([undefined, false]);
  }
});

it.each([
  ['a template', PAGE, { 'templates/page.j2': 'two' }],
  ['a variable', '- copy: { content: "{{ a }}", dest: /etc/a }\n', { 'defaults/main.yml': 'a: 2' }],
  ['a file in a folder', '- copy: { src: tree, dest: /etc/ }\n', { 'files/tree/deep/a': '2' }],
  ['a script', '- { script: run.sh now, changed_when: false }\n', { 'files/run.sh': '#!/bin/sh\necho 2' }],
  ['the environment', '- { ping: {}, environment: { A: "{{ a }}" } }\n', { 'defaults/main.yml': 'a: 2' }],
  ['the user', '- { ping: {}, become: "{{ a == 2 }}", become_user: nobody }\n', { 'defaults/main.yml': 'a: 2' }],
  ['an own module', '- own: {}\n', { 'library/own': '#!/bin/sh\necho \'{"msg": 2}\'\n' }],
])('starts afresh when %s before the checkpoint has changed', async (_what, task, edit) => {
  const cwd = roleWith(task + SLOW + STAMP, 'gather_facts: false', {
    'defaults/main.yml': 'a: 1',
    'files/tree/deep/a': '1',
    'files/run.sh': '#!/bin/sh\necho 1',
    'library/own': '#!/bin/sh\necho \'{"msg": 1}\'\n',
  });
  const first = await resume(cwd);
  expect((await resume(cwd)).resumed?.task).toBe('Stamp');
  writeFiles(cwd, edit);
  const edited = await resume(cwd);
  expect([edited.status, edited.resumed, stampOf(edited) === stampOf(first)]).toEqual(['passed', undefined, false]);
});

it('resumes several hosts, and finds a mistake in a task that it replays', async () => {
  const cwd = roleWith(SLOW + STAMP, 'hosts: [{ name: a }, { name: b }]');
  const first = await resume(cwd);
  const second = await resume(cwd);
  expect([second.status, second.resumed?.task, stampOf(second)]).toEqual(['passed', 'Stamp', stampOf(first)]);
  writeFiles(cwd, { 'tasks/main.yml': `${SLOW}  failed_when: slow.changed\n${STAMP}` });
  expect(failedChecks(await resume(cwd))).toEqual(['converge converge']);
});

describe('with a service', () => {
  const unit = (command: string) => `- copy:
    dest: /etc/systemd/system/greeter.service
    content: "[Service]\\nExecStart=/bin/sh -c '${command}'\\n[Install]\\nWantedBy=multi-user.target\\n"
`;
  const start = (enabled: boolean) => `- systemd: { name: greeter, state: started, enabled: ${enabled} }\n`;
  const SYSTEMD = 'init: systemd\ngather_facts: false\n';

  it('drops a checkpoint whose restored host lacks a unit, and takes it no more', async () => {
    const cwd = roleWith(unit('exec sleep 600') + start(false) + SLOW + STAMP, SYSTEMD);
    await resume(cwd);
    for (const result of [await resume(cwd), await resume(cwd)]) {
      expect([result.status, result.resumed]).toEqual(['passed', undefined]);
      expect(result.notResumed).toContain('lacked the active unit greeter.service');
    }
    expect(cache.filesIn('checkpoints')).toHaveLength(1);
  });

  it('still fails a handler that no longer restarts it, though a restored one starts with its new settings', async () => {
    const wait = '- { command: sleep 0.1, changed_when: false }\n';
    const configure = '- { copy: { content: new, dest: /etc/greeter.conf }, notify: Restart }\n';
    const cwd = roleWith(
      [unit('cat /etc/greeter.conf >/var/read; exec sleep 600'), start(true), wait, configure, SLOW, STAMP].join(''),
      `${SYSTEMD}expect: { files: { /var/read: { content: new, within: 1s } } }`,
      { 'handlers/main.yml': '- { name: Restart, service: { name: greeter, state: restarted } }' },
    );
    await resume(cwd);
    expect(await resume(cwd)).toMatchObject({ status: 'passed', resumed: { task: 'Stamp' } });
    writeFiles(cwd, { 'handlers/main.yml': '- { name: Restart, debug: {} }' });
    const result = await resume(cwd);
    expect([failedChecks(result), result.notResumed]).toEqual([['file /var/read'], expect.stringContaining('greeter')]);
  });

  it('keeps one that is enabled and stopped from starting, until the role starts it', async () => {
    const enable = '- systemd: { name: greeter, enabled: true }\n';
    const cwd = roleWith(
      unit('echo once >>/var/starts; exec sleep 600') + enable + SLOW + STAMP + start(true),
      `${SYSTEMD}expect:
  files: { /var/starts: { content: once }, /etc/systemd/system/greeter.service.d: false }`,
    );
    const [first, second] = [await resume(cwd), await resume(cwd)];
    expect([second.status, second.resumed?.task]).toEqual(['passed', 'Stamp']);
    expect(second.runs.map(({ recap }) => recap)).toEqual(first.runs.map(({ recap }) => recap));
  });

  it('checks that one which was started before the checkpoint stays up', async () => {
    const cwd = roleWith(unit('exec sleep 600') + start(true) + SLOW + STAMP, SYSTEMD);
    const [first, second] = [await resume(cwd), await resume(cwd)];
    expect(second.resumed?.task).toBe('Stamp');
    expect(second.checks).toEqual(first.checks);
    expect(second.checks.map(({ subject }) => subject)).toContain('greeter.service');
  });

  it('drops a checkpoint that would lose a mount or a sysctl', async () => {
    for (const [command, lost] of [
      ['mount -t tmpfs none /mnt', 'the mount /mnt'],
      ['sysctl net.ipv4.tcp_syn_retries=3', 'the sysctl net.ipv4.tcp_syn_retries'],
    ]) {
      const cwd = roleWith(`- { command: ${command}, changed_when: false }\n${SLOW}${STAMP}`, SYSTEMD);
      await resume(cwd);
      expect((await resume(cwd)).notResumed).toContain(lost);
    }
  });
});

it('keeps the requests that were made before the checkpoint', async () => {
  const cwd = roleWith(
    `- get_url: { url: "https://files.example.test/a", dest: /etc/a }\n${SLOW}${STAMP}`,
    `http: { "https://files.example.test/a": { body: a } }
expect: { idempotent: false, requests: { "https://files.example.test/a": { count: 1 } } }`,
  );
  await resume(cwd);
  expect(await resume(cwd)).toMatchObject({ status: 'passed', resumed: { task: 'Stamp' } });
});

it('stores no argument and no result in clear', async () => {
  const cwd = roleWith(`- { command: echo hunter2-secret, no_log: true, changed_when: false }\n${SLOW}${STAMP}`);
  const stamp = stampOf(await resume(cwd));
  const [text] = cache.filesIn('checkpoints').map((file) => readFileSync(file, 'utf8'));
  const decoded = text.match(/[\w+/=]{40,}/g).map((piece) => Buffer.from(piece, 'base64').toString('latin1'));
  for (const secret of ['hunter2', stamp]) expect([text, ...decoded].join()).not.toContain(secret);
  expect(JSON.stringify(await resume(cwd))).not.toContain('hunter2');
});

it('removes the checkpoint that was used longest ago, past the size limit, and gets over a damaged one', async () => {
  const big = `- { shell: head -c 3000000 /dev/zero >/big, args: { creates: /big } }\n${SLOW}${STAMP}`;
  const [a, b, c] = [roleWith(big), roleWith(big), roleWith(big)];
  vi.stubEnv('ROLECALL_CHECKPOINTS_MB', '8');
  for (const cwd of [a, b, a, c]) await resume(cwd);
  expect(cache.filesIn('checkpoints')).toHaveLength(2);
  expect([(await resume(a)).resumed?.task, (await resume(b)).resumed?.task]).toEqual(['Stamp', undefined]);
  for (const file of cache.filesIn('checkpoints')) writeFileSync(file, '{ "name');
  expect(await resume(a)).toMatchObject({ status: 'passed' });
});

it('starts each fault from the first run of its own job, and leaves no checkpoint', async () => {
  const block = '- block: [{ name: Risky, ping: {} }]\n  rescue: [{ debug: {} }]\n';
  const { passed, results } = await runFolder(roleWith(SLOW + block), { faults: true });
  expect([passed, ...results.map(({ resumed }) => resumed?.task)]).toEqual([true, undefined, 'Risky']);
  expect(cache.filesIn('checkpoints')).toEqual([]);
});

it('says why it cannot resume', async () => {
  const sidecar = `sidecars: { db: { image: "${DEBIAN_12}", command: [sleep, "600"] } }`;
  expect((await resume(roleWith(STAMP.replace('stamp', 'hosts'), sidecar))).notResumed).toContain('stateless: true');
  expect((await resume(roleWith('- ping:'), { engine: 'ansible' })).notResumed).toContain('real Ansible');
});

it('rewrites whole addresses alone', () => {
  const rewrite = withNewAddresses(['172.18.0.2', '172.18.0.3'], ['172.18.0.3', '172.18.0.2']);
  expect(rewrite('172.18.0.2:80 172.18.0.3/16 172.18.0.21')).toBe('172.18.0.3:80 172.18.0.2/16 172.18.0.21');
});

it('gives a randomly edited role the same verdict and disk, resumed and fresh', { timeout: 600_000 }, async () => {
  const TASKS = [
    (n) => `- { template: { src: page.j2, dest: /etc/page${n} }, notify: Note }`,
    (n) => `- copy: { src: data, dest: /etc/data${n} }`,
    (n) => `- { lineinfile: { path: /etc/list, create: true, line: "{{ word }} ${n}" }, register: last }`,
    (n) => `- { file: { path: /etc/dir${n}, state: directory }, when: "word != 'w1'" }`,
    (n) => `- { copy: { content: "{{ item }}", dest: "/etc/item${n}{{ item }}" }, loop: "{{ [word, 'x'] }}" }`,
    (n) => `- { copy: { content: "{{ last is defined }}", dest: /etc/after${n}, force: false } }`,
    () => `- assert: { that: "word != 'w2'" }`,
    (n) => `- shell: echo ${n} >> /etc/grows`,
  ];
  const slow = (n: number) => `- { shell: sleep 1.05; ls /etc > /slow${n}, args: { creates: /slow${n} } }`;
  const number = fc.integer({ min: 0, max: 999 });
  const edits = fc.sample(fc.record({ kind: fc.nat(7), at: number, value: number }), { seed: 15, numRuns: 14 });
  const tasks = [TASKS[1](0), TASKS[2](0), slow(0), TASKS[0](0), TASKS[4](0), TASKS[5](0), TASKS[3](0)];
  const files = {
    'defaults/main.yml': 'word: w0',
    'templates/page.j2': '{{ word }}',
    'files/data': '',
    'handlers/main.yml': '- { name: Note, shell: echo 0 >> /etc/notes }',
  };
  const cwd = roleWith('', 'gather_facts: false');
  async function outcome(options) {
    let disk: unknown;
    const report = await runScenariosWith(
      await loadScenarios([], { cwd }),
      { cwd, ...options },
      async (hosts, sequence) => {
        await sequence.play();
        const entries = [...(await snapshotDisk(hosts.hosts[0].host, { roots: ['/etc', '/slow0'] }))];
        disk = entries.map(([path, { type, mode, digest }]) => [path, type, mode, digest]).sort();
      },
    );
    const [{ status, checks, runs, resumed }] = report.results;
    const statuses = runs.map((run) => run.tasks.map((task) => task.status));
    return { resumed, same: { status, failed: failedChecks({ checks }), statuses, disk } };
  }

  const seen = [];
  for (const { kind, at, value } of [{ kind: -1, at: 0, value: 0 }, ...edits]) {
    const place = at % tasks.length;
    if (kind === 0 || kind === 1) tasks.splice(place, 0, TASKS[value % TASKS.length](value));
    if (kind === 2 && !tasks[place].includes('sleep')) tasks.splice(place, 1);
    if (kind === 3) tasks.push(...tasks.splice(place, 1));
    if (kind === 4) files['defaults/main.yml'] = `word: w${value % 4}`;
    if (kind === 5) files['templates/page.j2'] = `{{ word }} ${value}`;
    if (kind === 6) files['files/data'] = String(value);
    if (kind === 7) files['handlers/main.yml'] = `- { name: Note, shell: echo ${value} >> /etc/notes }`;
    writeFiles(cwd, { ...files, 'tasks/main.yml': tasks.join('\n') });
    const [resumed, fresh] = await Promise.all([outcome({ resume: true }), outcome({ cache: false })]);
    expect(resumed.same, tasks.join('\n')).toEqual(fresh.same);
    seen.push(resumed.resumed !== undefined);
  }
  expect(seen.filter(Boolean).length).toBeGreaterThan(3);
  expect(seen.filter((each) => !each).length).toBeGreaterThan(2);
});
