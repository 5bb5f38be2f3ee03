/** @module-tag live */
import { describe, expect, it } from 'vitest';
import { failedChecks, folderWith, offline, runFolder, runRole } from '../support/scenario.js';

const phases = (result) => result.runs.map((run) => run.phase);

describe('a job', () => {
  it('prepares, converges, repeats, checks and verifies, with paths relative to the role', async () => {
    const result = await runRole(
      {
        'defaults/main.yml': 'greeting: default\nplace: /srv/greeting\n',
        'vars/Debian.yml': 'wanted: "{{ greeting }}"\n',
        'tasks/main.yml': `
          - include_vars: "{{ ansible_facts.os_family }}.yml"
          - name: Greet
            copy: { content: "{{ wanted }}", dest: "{{ place }}/text" }`,
      },
      `
        vars: { greeting: hello }
        prepare: [{ file: { path: /srv/greeting, state: directory } }]
        verify: [{ command: grep hello /srv/greeting/text }]
        expect:
          check_mode: true
          files:
            "{{ place }}/text": { content: "{{ wanted }}" }`,
    );
    expect(failedChecks(result)).toEqual([]);
    expect(phases(result)).toEqual(['prepare', 'converge', 'idempotence', 'check', 'verify']);
    expect(result.runs[1].tasks.at(-1)).toMatchObject({
      name: 'Greet',
      file: 'tasks/main.yml',
      line: 2,
      status: 'changed',
    });
    expect(result.runs[4].tasks.at(-1)).toMatchObject({ file: 'scenarios/default.yml', line: 5 });
  });

  it('lets hosts and groups override the scenario, and the role’s vars override all', async () => {
    const result = await runRole(
      {
        'vars/main.yml': 'fixed: role\n',
        'tasks/main.yml': '- debug: { msg: "{{ a }} {{ b }} {{ c }} {{ fixed }}" }\n',
      },
      `
        vars: { a: scenario, b: scenario, c: scenario, fixed: scenario }
        groups: { web: { vars: { b: group, c: group } } }
        hosts:
          one: { groups: [web], vars: { c: host } }
          two: {}`,
    );
    const said = result.runs[0].tasks
      .filter((task) => task.line === 1)
      .map((task) => `${task.host}: ${task.result.msg}`);
    expect(said.sort()).toEqual(['one: scenario group host role', 'two: scenario scenario scenario role']);
  });

  it('says that systemd is not running when a service task fails without it', async () => {
    const result = await runRole(
      { 'tasks/main.yml': '- systemd: { name: dbus, state: started }\n' },
      'gather_facts: false',
    );
    expect(result.checks[0].evidence?.at(-1)?.text).toBe('To boot it, set init: systemd.');
  });

  it('catches a file written from an unsorted set, which Ansible orders anew on each run', async () => {
    const tasks = (sort: string) =>
      `- copy: { content: "{{ ['a', 'b'] | union(['c']) ${sort} | join }}", dest: /etc/a }\n`;
    const run = async (sort: string) =>
      failedChecks(await runRole({ 'tasks/main.yml': tasks(sort) }, 'gather_facts: false'));
    expect([await run(''), await run('| sort')]).toEqual([['idempotent idempotence'], []]);
  });

  it('goes no further after a failed prepare', async () => {
    const result = await runRole({ 'tasks/main.yml': '- debug:\n' }, 'prepare: [{ command: "false" }]');
    expect([result.status, ...phases(result)]).toEqual(['failed', 'prepare']);
  });

  it('fails on the run after an injected fault when the role cannot recover', async () => {
    const tasks = `
      - name: Unpack
        block:
          - name: Claim the folder
            command: mkdir /srv/app
          - { name: Finish, copy: { content: "", dest: /srv/app/done } }
        rescue:
          - debug: { msg: gave up }
            failed_when: ansible_failed_task.name != 'Finish'`;
    const result = await runRole({ 'tasks/main.yml': tasks }, 'inject: [{ task: Finish, fail: disk full }]');
    expect(phases(result)).toEqual(['converge', 'recovery']);
    expect(result.runs.map((run) => run.succeeded)).toEqual([true, false]);
    expect(result.status).toBe('failed');
  });

  it('is stopped at its time limit, naming the task, while the others go on', async () => {
    const cwd = folderWith({
      'tasks/main.yml': '- debug:\n- name: Hang\n  command: sleep 600\n  when: hang\n',
      'scenarios/a.yml': offline('vars: { hang: true }\ngather_facts: false'),
      'scenarios/b.yml': offline('vars: { hang: false }\ngather_facts: false'),
    });
    const [hung, other] = (await runFolder(cwd, { timeoutMs: 12_000 })).results;
    expect(hung.error).toMatchObject({ message: expect.stringContaining('in the task "Hang"'), location: { line: 2 } });
    expect(hung.runs[0].tasks).toHaveLength(1);
    expect(other.status).toBe('passed');
  });

  it('starts no further job after a failure under bail', async () => {
    const cwd = folderWith({
      'tasks/main.yml': '- fail:\n',
      'scenarios/a.yml': offline(),
      'scenarios/b.yml': offline(),
    });
    expect(await runFolder(cwd, { bail: true, jobs: 1 })).toMatchObject({ passed: false, notRun: 1, results: [{}] });
  });
});

describe('engines', () => {
  const freeStrategy = {
    'tasks/main.yml': '- debug:\n',
    'site.yml': '- hosts: all\n  strategy: free\n  gather_facts: false\n  tasks: [{ debug: { msg: hi } }]\n',
  };

  it('hands what the embedded executor refuses to real Ansible, and says why', async () => {
    const result = await runRole(freeStrategy, 'playbook: ../site.yml');
    expect(result).toMatchObject({
      status: 'passed',
      engine: 'ansible',
      handedOver: { location: { file: 'site.yml' } },
    });
    expect(result.handedOver?.message).toContain('free');
  });

  it('refuses it when the embedded executor was asked for by name', async () => {
    const result = await runRole(freeStrategy, 'playbook: ../site.yml', { engine: 'embedded' });
    expect(result).toMatchObject({ status: 'error', error: { kind: 'unsupported' } });
  });

  it.each(['embedded', 'ansible'] as const)('injects into the first attempts only, on %s', async (engine) => {
    const tasks = `
      - name: Poll
        command: "true"
        changed_when: false
        register: poll
        until: poll is success
        retries: 3
        delay: 0`;
    const scenario = 'gather_facts: false\ninject: [{ task: Poll, fail: not yet, rc: 7, times: 2 }]';
    const result = await runRole({ 'tasks/main.yml': tasks }, scenario, { engine });
    expect(failedChecks(result)).toEqual([]);
    expect(result.runs.map((run) => [run.phase, run.tasks[0].result.attempts])).toEqual([
      ['converge', 3],
      ['recovery', 1],
      ['idempotence', 1],
    ]);
  });
});
