import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { rolecall } from '../support/cli.js';
import { DEBIAN_12 } from '../support/images.js';
import { folderWith, offline } from '../support/scenario.js';

const NO_ENGINE = { env: { DOCKER_HOST: 'unix:///nonexistent/docker.sock' } };
const roleWith = (tasks: string, scenario = offline()) =>
  folderWith({ 'tasks/main.yml': tasks, 'scenarios/default.yml': scenario });

describe('rolecall test', () => {
  it('explains a task that changes again with its line, item, diff and the next command', {
    tags: 'live',
  }, async () => {
    const cwd = roleWith(`
      - command: cat /proc/sys/kernel/random/uuid
        register: build
        changed_when: false
      - name: Write the banner
        copy: { content: "Built as {{ build.stdout }}\\n", dest: "/etc/{{ item }}" }
        loop: [motd]`);
    const { exitCode, stdout } = await rolecall(cwd, ['test', '--reporter', 'json=out/report.json']);
    expect(exitCode).toBe(1);
    expect(stdout.replace(/Built as \S+/g, 'Built as ID')).toContain(
      [
        'FAIL  default > debian12 > idempotence: 1 task changed on the second run',
        '',
        '  tasks/main.yml:4  Write the banner (item: motd)',
        '  > 4 | - name: Write the banner',
      ].join('\n'),
    );
    expect(stdout).toMatch(/\/etc\/motd.*\n {2}- Built as \S+\n {2}\+ Built as \S+\n/);
    expect(stdout).toContain('Look inside:  rolecall test scenarios/default.yml --target debian12 --keep');
    expect(stdout).not.toContain('\x1b');
    expect(JSON.parse(readFileSync(join(cwd, 'out/report.json'), 'utf8'))).toMatchObject({ version: 1, passed: false });
  });

  it('prints nothing but the JSON report when that has stdout', { tags: 'live' }, async () => {
    const { exitCode, stdout } = await rolecall(roleWith('- debug: { msg: hi }\n'), ['test', '--reporter', 'json']);
    const task = {
      name: 'debug',
      module: 'ansible.builtin.debug',
      host: 'instance',
      file: 'tasks/main.yml',
      line: 1,
      status: 'ok',
      result: { msg: 'hi' },
    };
    const recap = { instance: { ok: 2, changed: 0, unreachable: 0, failed: 0, skipped: 0, rescued: 0, ignored: 0 } };
    const runs = ['converge', 'idempotence'].map((phase) => ({
      phase,
      recap,
      tasks: [{ name: 'Gathering Facts' }, task],
    }));
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      passed: true,
      results: [{ scenario: 'default', target: 'debian12', engine: 'embedded', status: 'passed', runs }],
    });
    expect(exitCode).toBe(0);
  });

  it('tests a role that has no scenario', { tags: 'live' }, async () => {
    const cwd = folderWith({
      'tasks/main.yml': '- command: "true"\n',
      'meta/main.yml': 'galaxy_info: { platforms: [{ name: Ubuntu, versions: [jammy] }] }\n',
    });
    expect((await rolecall(cwd, ['list'])).stdout).toContain('ubuntu:22.04');
    const { exitCode, stdout } = await rolecall(cwd, ['test', '--image', DEBIAN_12, '--network', 'none']);
    expect([exitCode, stdout]).toEqual([1, expect.stringContaining('1 task changed on the second run')]);
  });

  it('keeps secrets and control characters out of the report', { tags: 'live' }, async () => {
    const cwd = roleWith(`
      - no_log: true
        block:
          - { name: Secret, command: echo hunter2 }
      - name: Shout
        shell: printf '\\033[2J\\n::error::forged\\n##[error]forged'; test ! -e /etc/ran && touch /etc/ran`);
    const { all } = await rolecall(cwd, ['test', '-v', '--reporter', 'pretty', '--reporter', 'json']);
    expect(all).toContain('\\x1b[2J');
    expect(all).not.toContain('\x1b');
    expect(all).not.toMatch(/hunter2|^\s*::|##\[/m);
  });

  it('colours only when asked to, and never under NO_COLOR', async () => {
    const run = (env) => rolecall(roleWith('[]', 'targets: 1'), ['test'], { env });
    expect((await run({ FORCE_COLOR: '1' })).stderr).toContain('\x1b[31m');
    expect((await run({ FORCE_COLOR: '1', NO_COLOR: '1' })).stderr).not.toContain('\x1b');
  });
});

describe('bad input, with no engine to start anything on', () => {
  it.each([
    [
      'a misspelt scenario key',
      '[]',
      offline('expcet: {}'),
      /scenarios\/default.yml:3:1: .*expcet[\s\S]*Did you mean "expect"/,
    ],
    [
      'a misspelt module',
      '- debug:\n- ansible.builtin.cpoy: {}\n',
      offline(),
      /tasks\/main.yml:2:3: .*cpoy[\s\S]*copy/,
    ],
    ['a misspelt keyword', '- debug:\n  whne: true\n', offline(), /tasks\/main.yml:2:3: .*whne[\s\S]*"when"/],
    ['broken YAML', '- debug:\n    msg: {{ a }} b\n', offline(), /tasks\/main.yml:2:\d+: /],
    [
      'an unknown task',
      '- { name: Greet, debug: {} }\n',
      offline('expect: { tasks: { Great: { first: ok } } }'),
      /default.yml:3:\d+: [\s\S]*"Greet"/,
    ],
  ])('%s exits 2 with its place and fix', async (_what, tasks, scenario, message) => {
    const { exitCode, all } = await rolecall(roleWith(tasks, scenario), ['test'], NO_ENGINE);
    expect(all).toMatch(message);
    expect(all).not.toMatch(/^\s+at /m);
    expect(exitCode).toBe(2);
  });

  it.each([
    [['test', '--jobs', '0'], 'whole number'],
    [['test', '--engine', 'fast'], 'embedded, ansible, both'],
    [['test', '--reporter', 'jsno'], 'Did you mean "json"?'],
    [['test', '--reporter', 'json=tasks'], 'it is a folder'],
    [['test', '--shard', '3/2'], 'from 1 to N'],
    [['test', 'nowhere.yml'], 'no file or folder'],
    [['tset'], 'Did you mean test?'],
  ])('%j exits 2', async (args, message) => {
    expect(await rolecall(roleWith('[]'), args, NO_ENGINE)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('never exits 0 with nothing to run', async () => {
    expect((await rolecall(folderWith({}), ['test'])).exitCode).toBe(2);
  });
});

describe('a bad environment exits 3 with one sentence and the fix', () => {
  it('no engine', async () => {
    const { exitCode, stderr } = await rolecall(roleWith('- debug:\n'), ['test'], NO_ENGINE);
    expect([exitCode, stderr]).toEqual([3, expect.stringMatching(/^error: .*does not answer.*correct DOCKER_HOST\.$/)]);
  });

  it('no image', { tags: 'live' }, async () => {
    const { exitCode, stdout } = await rolecall(roleWith('- debug:\n'), ['test', '--image', '127.0.0.1:1/absent:1']);
    expect([exitCode, stdout]).toEqual([3, expect.stringContaining('127.0.0.1:1/absent:1')]);
  });

  it('no Ansible', { tags: 'live' }, async () => {
    const env = { PATH: '/nonexistent', ROLECALL_CACHE_DIR: folderWith({}) };
    const { exitCode, stdout } = await rolecall(roleWith('- debug:\n'), ['test', '--engine', 'ansible'], { env });
    expect([exitCode, stdout]).toEqual([3, expect.stringContaining('--ansible 2.19')]);
  });
});
