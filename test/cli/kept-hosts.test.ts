/** @module-tag live */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { printed, rolecall } from '../support/cli.js';
import { DEBIAN_12 } from '../support/images.js';
import { folderWith, offline, writeFiles } from '../support/scenario.js';

const TASKS = '- { name: Greet, copy: { content: hello, dest: /etc/greeting } }\n';
const COUNT = 'shell: echo once >> /etc/prepared';

function keptIn(files) {
  const cwd = folderWith({ 'tasks/main.yml': TASKS, ...files });
  onTestFinished(async () => void (await rolecall(cwd, ['destroy', '--all'])));
  const run = async (...args: string[]) => {
    const { exitCode, all } = await rolecall(cwd, args);
    return `${exitCode} ${all}`;
  };
  return { cwd, run };
}

it.each([
  [
    'a scenario file',
    [],
    {
      'scenarios/default.yml': offline(`
        init: systemd
        prepare: [{ ${COUNT} }]
        cleanup: [{ copy: { content: done, dest: "{{ playbook_dir }}/../cleaned" }, delegate_to: localhost }]
        expect: { files: { /etc/greeting: { content: hello } } }`),
      'scenarios/other.yml': offline(),
    },
  ],
  [
    'a Molecule scenario, on real Ansible',
    ['--engine', 'ansible', '--network', 'none'],
    {
      'molecule/default/molecule.yml': `driver: { name: docker }\nplatforms: [{ name: one, image: "${DEBIAN_12}", pre_build_image: true }]`,
      'molecule/default/prepare.yml': `- { hosts: all, gather_facts: false, tasks: [{ ${COUNT} }] }`,
      'molecule/default/converge.yml': '- { hosts: all, gather_facts: false, roles: [role] }',
      'molecule/default/verify.yml':
        '- { hosts: all, gather_facts: false, tasks: [command: grep hello /etc/greeting] }',
      'molecule/default/cleanup.yml':
        '- { hosts: localhost, gather_facts: false, tasks: [copy: { content: done, dest: ../../cleaned }] }',
    },
  ],
])('converges, checks, enters and destroys the host of %s', async (_kind, flags, files) => {
  const { cwd, run } = keptIn(files);
  expect(await run('verify', ...flags)).toMatch(/^2 .*No host is kept.*rolecall converge/s);
  expect(await run('converge', ...flags)).toMatch(/^0 .*converge +ok=\d changed=1.*1 passed/s);
  expect(await run('converge', ...flags)).toMatch(/^0 .*converge +ok=\d changed=0/s);
  expect(await run('idempotence', ...flags)).toMatch(/^0 /);
  expect(await run('verify', ...flags)).toMatch(/^0 /);
  expect(await run('login', '--', 'sh', '-c', 'cat /etc/prepared; echo bye >/etc/greeting; exit 7')).toBe('7 once');
  expect(await run('verify', ...flags)).toMatch(/^1 /);
  expect(await run('idempotence', ...flags)).toMatch(/^1 .*1 task changed/s);
  expect(existsSync(join(cwd, 'cleaned'))).toBe(false);
  expect(await run('destroy', ...flags)).toMatch(/^0 .*Removed 1 container\./s);
  expect(readFileSync(join(cwd, 'cleaned'), 'utf8')).toBe('done');
  expect(await run('login')).toMatch(/^2 .*No host is kept/);
  expect(await run('destroy')).toBe('0 Removed 0 containers.');
});

it("follows a Molecule scenario's own sequence for a command, or refuses it", async () => {
  const { run } = keptIn({
    'molecule/default/molecule.yml': `
      driver: { name: docker }
      platforms: [{ name: one, image: "${DEBIAN_12}", pre_build_image: true, network_mode: none }]
      scenario:
        converge_sequence: [dependency, create, converge]
        verify_sequence: [side_effect, verify]
        destroy_sequence: [destroy]`,
    'molecule/default/prepare.yml': '- { hosts: all, tasks: [fail: {}] }',
    'molecule/default/converge.yml': '- { hosts: all, roles: [role] }',
    'molecule/default/cleanup.yml': '- { hosts: all, tasks: [fail: {}] }',
  });
  expect(await run('converge')).toMatch(/^0 /);
  expect(await run('idempotence')).toMatch(/^0 (?!.*stale)/s);
  expect(await run('verify')).toMatch(/^2 .*molecule.yml:5.*cannot follow this verify_sequence/s);
  expect(await run('destroy')).toMatch(/^0 .*Removed 1 container/s);
});

it('makes a stale host anew and says why, and keeps one whose variables changed', async () => {
  const { cwd, run } = keptIn({ 'scenarios/default.yml': offline() });
  await run('converge');
  const after = (lines: string, command = 'converge') => {
    writeFiles(cwd, { 'scenarios/default.yml': offline(lines) });
    return run(command);
  };
  expect(await after('vars: { a: 1 }')).toMatch(/^0 (?!.*stale).*changed=0/s);
  expect(await after('user: deploy')).toMatch(/^1 .*stale, since its image or settings have changed/s);
  expect(await run('idempotence')).toMatch(/^2 .*did not succeed/s);
  expect(await after('', 'idempotence')).toMatch(/^0 .*converge +ok=2 changed=1.*idempotence.*stale/s);
  expect(await after('prepare: [ping: {}]')).toMatch(/^0 .*changed=1.*stale, since prepare has changed/s);
  expect(await run('destroy')).toMatch(/Removed 1 container\./);
});

it('judges the first run in verify, and says when it no longer can', async () => {
  const expecting = (status: string) => offline(`expect: { tasks: { Greet: ${status} }, files: [/etc/greeting] }`);
  const { cwd, run } = keptIn({ 'scenarios/default.yml': expecting('ok') });
  await run('converge');
  expect(await run('verify')).toMatch(/^1 .*task Greet/s);
  writeFiles(cwd, { 'scenarios/default.yml': expecting('changed') });
  expect(await run('verify')).toMatch(/^0 (?!.*Not checked)/s);
  await run('converge');
  expect(await run('verify')).toMatch(/^0 .*Not checked: 1 expectation/s);
});

it('keeps several hosts with their network and HTTP answers, and asks which to enter', async () => {
  const { run } = keptIn({
    'tasks/main.yml': '- uri: { url: "https://api.example.test/" }\n- command: getent hosts a b\n',
    'scenarios/default.yml': offline(
      'hosts: [{ name: a }, { name: b }]\nhttp: { "https://api.example.test/": { body: a } }',
    ),
  });
  for (const _ of [1, 2]) expect(await run('converge')).toMatch(/^0 /);
  expect(await run('login')).toMatch(/^2 .*2 hosts are kept.*--host a\n.*--host b/s);
  expect(await run('login', '--host', 'b', '--', 'hostname')).toBe('0 b');
  expect(await run('converge', '--engine', 'both')).toMatch(/^2 .*rolecall test/s);
});

it('applies each save under --watch, and keeps the host after Ctrl-C', async () => {
  const { cwd, run } = keptIn({ 'scenarios/default.yml': offline() });
  const watching = rolecall(cwd, ['converge', '--watch']);
  const again = printed(watching, /Changed: tasks\/main.yml.*Watching/s);
  await printed(watching, /Watching/);
  writeFiles(cwd, { 'tasks/main.yml': `${TASKS}- copy: { content: more, dest: /etc/more }\n` });
  expect(await again).toMatch(/changed=1.*ok=3 changed=1/s);
  watching.kill('SIGINT');
  expect((await watching).exitCode).toBe(130);
  expect(await run('login', '--', 'cat', '/etc/more')).toBe('0 more');
});
