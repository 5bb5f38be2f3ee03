import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { removeLeftovers } from '../../src/host/docker/containers/leftovers.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { printed, rolecall } from '../support/cli.js';
import { DEBIAN_12, RPM_STANDIN } from '../support/images.js';
import { folderWith, offline, writeFiles } from '../support/scenario.js';

const scenarioIn = (cwd: string) => readFileSync(join(cwd, 'scenarios/default.yml'), 'utf8');

describe('rolecall init', () => {
  it('writes a scenario for the platforms of the role, and never replaces one unasked', async () => {
    const cwd = folderWith({
      'tasks/main.yml': '- service: { name: cron, state: started }\n',
      'meta/main.yml':
        'galaxy_info: { platforms: [{ name: EL, versions: [8, 9] }, { name: Fedora }, { name: Windows }] }\n',
    });
    expect((await rolecall(cwd, ['init'])).stdout).toContain('Wrote scenarios/default.yml, for rocky:9, fedora.');
    expect(parse(scenarioIn(cwd))).toMatchObject({ targets: ['rocky:9', 'fedora'], init: 'systemd' });
    const schema = /^# yaml-language-server: \$schema=(.+)/.exec(scenarioIn(cwd))?.[1] ?? '';
    expect(JSON.parse(readFileSync(join(cwd, 'scenarios', schema), 'utf8')).properties).toHaveProperty('targets');
    expect(await rolecall(cwd, ['init'])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--force') });
  });

  it('records expectations that hold for the role and catch a change to it', { tags: 'live' }, async () => {
    const tasks = (mode: string) => `
      - package: { name: [rolecall-app, rolecall-daemon] }
      - user: { name: deploy, shell: /bin/sh }
      - copy: { content: a, dest: /etc/app.conf, mode: "${mode}", owner: deploy }
      - file: { src: /usr/bin/rolecall-app, dest: /usr/local/bin/app, state: link }
      - { copy: { content: a, dest: /etc/debian-only }, when: "ansible_facts.os_family == 'Debian'" }
      - service: { name: rolecall-daemon, state: started, enabled: true }`;
    const cwd = folderWith({ 'tasks/main.yml': tasks('0640') });
    const recorded = await rolecall(cwd, [
      'init',
      '--record',
      // Later versions borrow dnf, and the tests have no second Ansible.
      '--ansible=2.19',
      '--image',
      DEBIAN_12,
      '--image',
      RPM_STANDIN,
      '--network',
      'none',
    ]);
    expect(recorded.exitCode, recorded.all).toBe(0);
    expect(parse(scenarioIn(cwd), { schema: 'failsafe' }).expect).toEqual({
      idempotent: 'true',
      packages: { 'rolecall-app': { version: '>=1.10' }, 'rolecall-daemon': { version: '>=1.0' } },
      users: { deploy: { group: 'deploy', home: '/home/deploy', shell: '/bin/sh' } },
      files: {
        '/etc/app.conf': { mode: '0640', owner: 'deploy', group: 'root' },
        '/etc/debian-only': { mode: '0644', owner: 'root', group: 'root', when: "ansible_facts.os_family == 'Debian'" },
      },
      symlinks: { '/usr/local/bin/app': { target: '/usr/bin/rolecall-app' } },
      services: { 'rolecall-daemon': { running: 'true', enabled: 'true' } },
    });
    expect((await rolecall(cwd, ['test', '--target', RPM_STANDIN])).exitCode).toBe(0);
    writeFiles(cwd, { 'tasks/main.yml': tasks('0666') });
    const broken = await rolecall(cwd, ['test', '--target', DEBIAN_12]);
    expect([broken.exitCode, broken.stdout]).toEqual([1, expect.stringContaining('file /etc/app.conf')]);
  });
});

it('keeps a container that the shell then enters', { tags: 'live' }, async () => {
  const name = `kept-${process.pid}`;
  const cwd = folderWith({
    'tasks/main.yml': '- copy: { content: inside, dest: /etc/proof }\n',
    'scenarios/default.yml': offline(`name: ${name}`),
  });
  onTestFinished(
    async () =>
      void (await removeLeftovers(await connectDocker(), { kept: true, labels: { 'rolecall.scenario': name } })),
  );
  const container = /rolecall shell (\S+)/.exec((await rolecall(cwd, ['test', '--keep'])).stdout)?.[1] ?? '';
  expect(await rolecall(cwd, ['shell', container], { input: 'cat /etc/proof; exit 7' })).toMatchObject({
    stdout: 'inside',
    exitCode: 7,
  });
  expect((await rolecall(cwd, ['shell', name, '--', 'cat', '/etc/proof'], { input: '' })).stdout).toBe('inside');
  expect(await rolecall(cwd, ['shell', 'unknown'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(container),
  });

  expect((await rolecall(cwd, ['prune', '--scenario', name])).stdout).toBe(
    `${container}\nRemoved 1 container, 0 networks and 0 images.`,
  );
  expect((await rolecall(cwd, ['shell', container])).exitCode).toBe(2);
});

it('reruns on save only what the change affects, and outlives a broken file', { tags: 'live' }, async () => {
  const scenario = (role: string) => offline(`role: roles/${role}\ngather_facts: false`);
  const cwd = folderWith({
    'scenarios/roles/one/tasks/main.yml': '- debug:\n',
    'scenarios/roles/two/tasks/main.yml': '- debug:\n',
    'scenarios/one.yml': scenario('one'),
    'scenarios/two.yml': scenario('two'),
  });
  const watching = rolecall(cwd, ['test', '--watch']);
  onTestFinished(() => void watching.kill());
  const after = (files = {}) => {
    const output = printed(watching, /Watching for changes/);
    writeFiles(cwd, files);
    return output;
  };
  expect(await after()).toContain('2 passed, 0 failed');
  expect(await after({ 'scenarios/roles/two/tasks/main.yml': '- fail:\n' })).toContain('0 passed, 1 failed');
  expect(await after({ 'scenarios/one.yml': 'tragets: []\n' })).toContain('Did you mean "targets"?');
  expect(await after({ 'scenarios/one.yml': scenario('one') })).toContain('1 passed, 0 failed');
  watching.kill('SIGINT');
  expect((await watching).exitCode).toBe(130);
});

describe('rolecall doctor', () => {
  it('reports a sound machine', { tags: 'live' }, async () => {
    const { exitCode, stdout } = await rolecall(folderWith({}), ['doctor']);
    expect(stdout).toMatch(
      /^ok +engine +(Docker|Podman) [\s\S]*cgroups +version [12][\s\S]*images[\s\S]*^ok +ansible +ansible-core 2\.19/m,
    );
    expect(exitCode).toBe(0);
  });

  it('gives the fix for each thing that is missing', async () => {
    const cwd = folderWith({});
    const { exitCode, stdout } = await rolecall(cwd, ['doctor'], {
      env: { DOCKER_HOST: 'tcp://127.0.0.1:1', PATH: cwd, ROLECALL_CACHE_DIR: cwd },
    });
    expect(stdout).toMatch(/^FAIL +engine.*\n +Fix: .*DOCKER_HOST.*\nnote +ansible.*\n +Fix: .*--ansible 2\.19/m);
    expect(exitCode).toBe(3);
  });
});
