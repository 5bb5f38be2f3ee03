/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PLAIN } from '../../src/report/plain.js';
import { noteLines } from '../../src/report/pretty/notes.js';
import { failedChecks, folderWith, offline, runFolder } from '../support/scenario.js';

const ONCE = 'gather_facts: false\nexpect: { idempotent: false }\n';
/** A real difference: the program that runs the lookup is Python or Node. */
const EXECUTOR = "{{ 'ansible' if lookup('pipe', 'cat /proc/$PPID/comm') is match('python') else 'embedded' }}";

async function runBoth(tasks: string, scenario = ONCE, files = {}) {
  const folder = folderWith({ 'tasks/main.yml': tasks, 'scenarios/default.yml': offline(scenario), ...files });
  let reruns = 0;
  const onEvent = (event) => {
    if (event.type === 'progress' && event.message.includes('Running Ansible again')) reruns++;
  };
  const [result] = (await runFolder(folder, { engine: 'both', onEvent })).results;
  const leftOut = (result.leftOut ?? []).map(({ path, task, what }) => `${path ?? task}: ${what}`);
  return { result, reruns, leftOut, folder, notes: noteLines([result], PLAIN).join('\n') };
}

describe('--engine both', () => {
  it('leaves out keys, set orders and clocks, and lists them', async () => {
    const pairs = [...'abcdefghijkl'].map((letter) => `['${letter}1', '${letter}2', 'z'] | difference(['z'])`);
    const { result, reruns, leftOut, notes } = await runBoth(
      `
      - name: Key
        community.crypto.openssh_keypair: { path: /etc/probe_key, type: ed25519 }
      - name: Sets
        set_fact:
          left: "{{ ['ant', 'bee', 'cow', 'dog', 'eel', 'fox', 'gnu'] | difference(['cow']) }}"
          pairs: "{{ [${pairs.join(', ')}] }}"
      - name: Loop
        debug: { msg: "{{ item }} of {{ left | join(',') }}" }
        loop: "{{ left | ansible.builtin.union(['hen']) }}"
      - name: Clock
        shell: date +%H%M | tee /etc/minute; (echo first; date +%N) >/etc/stamp; touch /etc/run-$(date +%N).done
        args: { creates: /etc/stamp }`,
      'gather_facts: false\nprepare: [{ apt: { name: openssh-client, install_recommends: false } }]',
    );
    expect(failedChecks(result)).toEqual([]);
    expect(result.status).toBe('passed');
    expect(reruns).toBe(1);
    expect(leftOut).toEqual(
      expect.arrayContaining([
        'Key: result.fingerprint',
        'Sets: the order of result.ansible_facts.left',
        'Loop: the order of result.results',
        '/etc/probe_key.pub: what varies in line 1',
        '/etc/stamp: what varies in line 2',
        expect.stringMatching(/^\/etc\/run-\d+\.done: its name$/),
      ]),
    );
    expect(result.leftOut).toContainEqual({
      ...{ what: 'result.fingerprint', reason: 'varies', phase: 'converge', host: 'instance' },
      ...{ task: 'Key', location: { file: 'tasks/main.yml', line: 1 } },
    });
    expect(notes).toContain('/etc/stamp: what varies in line 2');
  });

  it('fails at a real difference in a result, next to noise', async () => {
    const { result, reruns } = await runBoth(
      `- debug: { msg: same }\n- name: Roll\n  debug: { msg: "{{ 999999999 | random }} by ${EXECUTOR}" }\n`,
    );
    expect(failedChecks(result)).toEqual(['engines converge']);
    expect(reruns).toBe(1);
    expect(result.checks.find((check) => !check.passed)).toMatchObject({
      expected: expect.stringMatching(/^result.msg under Ansible: "\d+ by ansible"$/),
      evidence: [{ location: { file: 'tasks/main.yml', line: 2 } }],
    });
    expect(result.referenceRuns?.[0].tasks.map((task) => task.via)).toEqual(['ansible', 'ansible']);
  });

  it('fails at a real difference in a file, next to noise', async () => {
    const { result, leftOut } = await runBoth(`
      - shell: od -An -N8 -x /dev/urandom | tee /etc/token >/etc/mixed; echo "$BY" >>/etc/mixed
        environment: { BY: "${EXECUTOR}" }`);
    expect(failedChecks(result)).toEqual(['engines files']);
    expect(result.checks.find((check) => !check.passed)).toMatchObject({
      actual: '/etc/mixed differs',
      evidence: [{ diffs: [{ note: 'the first difference that counts is in line 2' }] }],
    });
    expect(leftOut).toEqual(['/etc/token: what varies in line 1']);
  });

  it('needs no second run for one environment, for apt, or for what the scenario names', async () => {
    const { result, reruns, leftOut } = await runBoth(
      `
      - command: ansible --version
        delegate_to: localhost
        changed_when: false
      - shell: env | grep -E '^(ANSIBLE|ROLECALL|LC_ALL|MINE)' | sort
        delegate_to: localhost
        changed_when: false
      - name: Lookups
        debug:
          msg:
            - "{{ lookup('env', 'MINE') }}{{ lookup('env', 'ANSIBLE_CONFIG') }}{{ lookup('env', 'ANSIBLE_ROLES_PATH') }}"
            - "{{ lookup('pipe', 'env | sort | cksum') }}"
            - "{{ lookup('own_environment') }}"
      - apt: { name: "{{ item }}", update_cache: true }
        loop: [sudo, procps, dbus]
      - { lineinfile: { path: /etc/profile, line: "# {{ item }}" }, loop: [a], diff: true }
      - name: Sign
        copy: { dest: /etc/signed, content: "${EXECUTOR}" }`,
      `${ONCE}env: { MINE: here }\nengines_may_differ: { tasks: Sign, paths: /etc/sign* }`,
      {
        'lookup_plugins/own_environment.py': `
          import os
          from ansible.plugins.lookup import LookupBase
          class LookupModule(LookupBase):
              def run(self, terms, variables=None, **kwargs):
                  return [sorted(name for name in os.environ if name.startswith(("ANSIBLE", "ROLECALL")))]`,
      },
    );
    expect(failedChecks(result)).toEqual([]);
    expect(reruns).toBe(0);
    expect(result.referenceRuns?.[0].tasks[2].result.msg[0]).toBe('here');
    expect(leftOut.filter((each) => !each.endsWith('cache_updated'))).toEqual([
      'Sign: its status and result',
      '/etc/signed: the file',
    ]);
    expect(result.controllerChanges).toBeUndefined();
  });

  it('says what the engines shared on this machine, and leaves it there', async () => {
    const { result, notes, folder } = await runBoth(
      `
      - fetch: { src: /etc/hostname, dest: "{{ role_path }}/got", flat: true }
      - name: Local
        command: "true"
        delegate_to: localhost`,
      ONCE,
      { mine: 'untouched' },
    );
    expect(result.status).toBe('passed');
    expect(result.controllerChanges).toEqual([
      { path: 'got' },
      { task: 'Local', location: { file: 'tasks/main.yml', line: 2 } },
    ]);
    expect(notes).toMatch(/share this machine's files.*\n +got\n/s);
    expect(['got', 'mine'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'instance\n',
      'untouched',
    ]);
  });

  it('refuses to leave out a task that is not there', async () => {
    const { result } = await runBoth('- name: Roll\n  debug:', `${ONCE}engines_may_differ: { tasks: Rol }`);
    expect(result.error).toMatchObject({ kind: 'input', fix: 'Did you mean "Roll"?', location: { line: 5 } });
  });
});
