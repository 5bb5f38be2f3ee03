/** @module-tag live */
import { execa } from 'execa';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startTarget } from '../../src/api/index.js';
import type { JobResult } from '../../src/model/results.js';
import { DEBIAN_12, UBUNTU_STANDIN } from '../support/images.js';
import { failedChecks, folderWith, runFolder, runRole } from '../support/scenario.js';

const AS_APP = `rolecall-test/as-app:${process.pid}`;
beforeAll(async () => {
  const input = `FROM ${DEBIAN_12}
RUN useradd -m app && echo 'app ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/app
USER app`;
  await execa('docker', ['build', '--network=none', '--quiet', `--tag=${AS_APP}`, '-'], { input });
});
afterAll(() => execa('docker', ['rmi', AS_APP]));

const ONCE = 'gather_facts: false\nexpect: { idempotent: false }\n';
const WHO = '- raw: id -un\n';
const said = ({ runs }: JobResult) =>
  runs[0].tasks.map(({ host, result }) => `${host} ${String(result.stdout ?? result.msg).trim()}`).sort();

async function run(tasks: string, scenario: string, options = {}) {
  const files = { 'tasks/main.yml': tasks, 'scenarios/default.yml': `network: none\n${scenario}` };
  return (await runFolder(folderWith(files), options)).results;
}

describe.each(['embedded', 'ansible'] as const)('%s', (engine) => {
  test("a host's user outranks the target's, and that the scenario's; each is made with sudo", async () => {
    const [result] = await run(
      `${WHO}- { raw: "echo $SUDO_USER", become: true, vars: { ansible_become_flags: -n } }\n- debug: { msg: "as {{ ansible_user }}" }`,
      `${ONCE}user: unused\ntargets: [{ image: "${DEBIAN_12}", user: deploy }]\nhosts: { a: , b: { user: web.admin } }`,
      { engine },
    );
    expect(said(result)).toEqual([
      'a as deploy',
      'a deploy',
      'a deploy',
      'b as web.admin',
      'b web.admin',
      'b web.admin',
    ]);
  });

  test("an image's USER runs the tasks, unless they name another", async () => {
    const tasks = `${WHO}- { raw: id -un, vars: { ansible_user: root } }\n- copy: { dest: /etc/x, content: x }`;
    const [result] = await run(tasks, `${ONCE}targets: [image: "${AS_APP}"]`, { engine });
    expect(said(result)).toEqual(['instance Destination /etc not writable', 'instance app', 'instance root']);
  });
});

test('expectations and strict idempotence look as root', async () => {
  const [result] = await run(
    '- file: { path: /etc/app, state: directory, mode: "0700" }\n- { shell: date +%N >>/etc/app/key, changed_when: false }',
    `targets: [image: "${AS_APP}"]\nbecome: true\ngather_facts: false
expect: { idempotent: strict, files: { /etc/app/key: { owner: root } }, commands: { id -un: root } }`,
  );
  expect(failedChecks(result)).toHaveLength(1);
  expect(JSON.stringify(result.checks.find(({ passed }) => !passed))).toMatch(/1 path changed.*\/etc\/app\/key/);
});

test('an account that is missing, or has no home, fails the job and says what to do', async () => {
  const role = { 'tasks/main.yml': '- ping:' };
  const missing = await runRole(role, `${ONCE}vars: { ansible_user: ghost }`);
  expect(missing).toMatchObject({ status: 'failed', runs: [{ tasks: [{ status: 'unreachable' }] }] });
  expect(said(missing)[0]).toContain('Add "user: ghost" to the scenario');
  const homeless = await runRole(role, `${ONCE}user: nobody`);
  expect(homeless).toMatchObject({
    status: 'failed',
    handedOver: { message: expect.stringContaining('temporary folder') },
  });
});

test('startTarget takes a user', async () => {
  await using target = await startTarget({ image: DEBIAN_12, network: 'none', user: 'deploy' });
  const { tasks } = await target.apply(folderWith({ 'tasks/main.yml': WHO }), { gatherFacts: false });
  expect(tasks[0].result.stdout).toBe('deploy\n');
});

test('what sudo-rs refuses under Ansible fails here', async () => {
  const [result] = await run(
    `- shell: useradd -m asked && echo asked:first | chpasswd && echo 'asked ALL=(ALL) ALL' >/etc/sudoers.d/asked
- { ping: {}, become: true, remote_user: asked, vars: { ansible_become_password: first }, ignore_errors: true }
- { ping: {}, become: true, become_user: "#1000", ignore_errors: true }
- { copy: { dest: /etc/sudoers-rs, content: "asked ALL=(ALL) ALL\\n", mode: "0440" }, become: true }
- { ping: {}, become: true }`,
    `${ONCE}targets: [image: "${UBUNTU_STANDIN}"]`,
    { engine: 'embedded' },
  );
  const { tasks } = result.runs[0];
  expect(tasks.map(({ status }) => status)).toEqual(['changed', 'failed', 'failed', 'changed', 'failed']);
  expect(tasks[1].result.msg).toContain('timeout waiting for privilege escalation password prompt');
  expect(tasks[2].result.module_stderr).toContain("'-u' expects an argument");
});
