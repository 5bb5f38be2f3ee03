/** @module-tag live */
import { randomUUID } from 'node:crypto';
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rolecall } from '../../support/cli.js';
import { DEBIAN_12 } from '../../support/images.js';
import { folderWith, writeFiles } from '../../support/scenario.js';

const play = (tasks: string) => `- { hosts: all, gather_facts: false, tasks: [${tasks}] }\n`;
const OFFLINE = ['--image', DEBIAN_12, '--network', 'none'];

const ROLE = {
  'meta/main.yml': 'galaxy_info: { author: acme, role_name: greeter }\n',
  'tasks/main.yml': `
    - name: Greet
      copy: { content: "{{ greeting }} {{ linked }} {{ extra }} {{ ansible_managed | default('') }}", dest: /etc/greeting }
    - { name: Never, fail: {}, tags: molecule-notest }
    - { name: Once, command: "true", tags: molecule-idempotence-notest }
    - name: Look around
      debug:
        msg:
          - "{{ lookup('env', 'MOLECULE_PROJECT_DIRECTORY') == role_path | realpath }}"
          - "{{ molecule_yml.platforms | map(attribute='name') | join('') }}"
          - "{{ lookup('pipe', 'basename $PWD') }} {{ lookup('env', 'COLOUR') }} {{ ansible_forks }}"
  `,
  'inventory/group_vars/all.yml': 'linked: linked\n',
  'inventory/group_vars/web.yml': 'greeting: hello\n',
  'inventory/host_vars/b.yml': 'greeting: howdy\n',
  'molecule/default/molecule.yml': `
    driver: { name: podman }
    platforms:
      - { name: a, image: absent, groups: [web], env: { SIDE: left } }
      - { name: b, image: absent }
    provisioner:
      env: { COLOUR: red }
      options: { e: extra=extra }
      config_options: { defaults: { forks: 7 } }
      inventory:
        links: { group_vars: ../../inventory/group_vars, host_vars: ../../inventory/host_vars }
    scenario:
      test_sequence: [cleanup, destroy, create, prepare, converge, idempotence, side_effect, side_effect more.yml, verify, cleanup, destroy]
  `,
  'molecule/default/converge.yml': '- { hosts: all, gather_facts: false, roles: [acme.greeter] }\n',
  'molecule/default/prepare.yml': play('{ name: Prepare, shell: echo "prepared $SIDE" > /log }'),
  'molecule/default/side_effect.yml': play('{ name: Disturb, shell: cat /etc/greeting >> /log }'),
  'molecule/default/more.yml': play('{ name: More, shell: echo more >> /log }'),
  'molecule/default/verify.yml': play('{ name: Read, command: cat /log }'),
  'molecule/default/cleanup.yml': play('{ name: Clean, debug: { msg: done } }'),
};

async function runsOf(folder: string, args: string[]) {
  const { stdout, all, exitCode } = await rolecall(folder, ['test', ...args, '--no-cache', '--reporter', 'json']);
  expect(exitCode, all).toBe(0);
  return JSON.parse(stdout).results[0].runs.map(({ phase, recap, tasks }) => ({
    phase,
    recap,
    tasks: tasks
      .map(({ host, name, file, result }) => `${host} ${name} ${file} ${result.stdout ?? result.msg ?? ''}`.trim())
      .sort(),
  }));
}

test('a Molecule scenario runs as it is, and the file that init writes from it gives the same runs elsewhere', async () => {
  const role = folderWith(ROLE);
  const runs = await runsOf(role, OFFLINE);
  expect(runs.map((run) => run.phase)).toEqual([
    'prepare',
    'converge',
    'idempotence',
    'side_effect',
    'side_effect',
    'verify',
    'cleanup',
  ]);
  expect(runs[1].tasks.slice(0, 3)).toEqual([
    'a Greet tasks/main.yml',
    'a Look around tasks/main.yml true,ab,default red 7',
    'a Once tasks/main.yml',
  ]);
  expect(runs[5].tasks).toEqual([
    'a Read molecule/default/verify.yml prepared left\nhello linked extra more',
    'b Read molecule/default/verify.yml prepared \nhowdy linked extra more',
  ]);

  expect((await rolecall(role, ['init', '--from-molecule', ...OFFLINE])).all).toMatch(/^Wrote scenarios\/default.yml/);
  expect(readFileSync(join(role, 'scenarios/default.yml'), 'utf8')).not.toContain(role);
  expect(await rolecall(role, ['init', '--from-molecule'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('--force'),
  });
  renameSync(role, `${role}-moved`);
  expect(await runsOf(`${role}-moved`, ['scenarios/default.yml'])).toEqual(runs);
});

const TESTINFRA = {
  'tasks/main.yml': '- copy: { content: hello, dest: /etc/greeting }\n',
  'molecule/default/molecule.yml': `
    platforms: [{ name: a, groups: [web] }, { name: b }]
    provisioner: { inventory: { group_vars: { web: { port: 80 } } } }
    verifier: { name: testinfra, env: { WORD: hello } }
  `,
  'molecule/default/converge.yml': '- { hosts: all, gather_facts: false, roles: [role] }\n',
};

async function testinfraResult(files: Record<string, string>) {
  const { stdout, exitCode } = await rolecall(folderWith({ ...TESTINFRA, ...files }), [
    'test',
    ...OFFLINE,
    '--reporter',
    'json',
  ]);
  const [{ checks, error }] = JSON.parse(stdout).results;
  return { exitCode, error, checks: checks.filter(({ kind }) => kind === 'testinfra') };
}

test('testinfra gives one check for each test and host', async () => {
  const { exitCode, error, checks } = await testinfraResult({
    'molecule/default/tests/test_all.py': `
      import os
      def test_file(host):
          assert host.file("/etc/greeting").content_string == os.environ["WORD"]
          assert host.check_output("hostname") == host.backend.get_hostname()
    `,
    'molecule/default/tests/test_web.py': `
      import os, pytest, testinfra.utils.ansible_runner
      testinfra_hosts = testinfra.utils.ansible_runner.AnsibleRunner(os.environ["MOLECULE_INVENTORY_FILE"]).get_hosts("web")
      def test_ansible(host):
          assert host.ansible.get_variables()["port"] == 80
          assert host.ansible("setup")["ansible_facts"]["ansible_os_family"] == "Debian"
          assert host.ansible("file", "path=/etc/greeting state=absent")["changed"]
          assert host.file("/etc/greeting").exists
      def test_wrong(host):
          assert host.package("nginx").is_installed
      def test_later(host):
          pytest.skip("not yet")
    `,
  });
  expect(error ?? checks.map(({ subject, passed, skipped }) => `${subject} ${skipped ? 'skipped' : passed}`)).toEqual([
    'tests/test_all.py::test_file[ansible://a] true',
    'tests/test_all.py::test_file[ansible://b] true',
    'tests/test_web.py::test_ansible[ansible://a] true',
    'tests/test_web.py::test_wrong[ansible://a] false',
    'tests/test_web.py::test_later[ansible://a] skipped',
  ]);
  expect(checks[3]).toMatchObject({
    location: { file: 'molecule/default/tests/test_web.py', line: 8 },
    evidence: [{ text: expect.stringContaining('nginx') }],
  });
  expect(exitCode).toBe(1);
});

test.each([
  ['cannot be imported', 'import nothing_of_this_name'],
  ['holds no test', ''],
])('a test file that %s is no pass', async (_, text) => {
  const { exitCode, checks } = await testinfraResult({ 'molecule/default/tests/test_a.py': text });
  expect([exitCode, checks.map(({ passed }) => passed)]).toEqual([1, [false]]);
});

test('a missing testinfra is told before any container starts', async () => {
  const cwd = folderWith({ ...TESTINFRA, 'molecule/default/tests/test_a.py': 'def test_a(host): pass' });
  const env = { PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1' };
  const { stdout, exitCode } = await rolecall(cwd, ['test', ...OFFLINE, '--reporter', 'json'], { env });
  expect([exitCode, JSON.parse(stdout).results]).toMatchObject([
    3,
    [{ runs: [], error: { fix: 'pip install pytest-testinfra' } }],
  ]);
});

const lone = (keys: string) =>
  `driver: { name: docker }\nplatforms: [{ name: lone-one, image: "${DEBIAN_12}", ${keys} }]`;

test("a task that looks for a container by its platform's name is told why there is none", async () => {
  const cwd = folderWith({
    'molecule/default/molecule.yml': lone('pre_build_image: true'),
    'molecule/default/converge.yml': play('{ command: docker exec lone-one true, delegate_to: localhost }'),
  });
  const { all } = await rolecall(cwd, ['test', '--network', 'none']);
  expect(all).toContain('Under Rolecall, no container is named lone-one');
});

test('a Dockerfile is built once, and again when a file that it copies changes', async () => {
  const cwd = folderWith({
    'molecule/default/molecule.yml': lone('network_mode: none'),
    'molecule/default/Dockerfile.j2': 'FROM {{ item.image }}\nCOPY motd /etc/motd',
    'molecule/default/motd': randomUUID(),
    'molecule/default/converge.yml': play('{ raw: cat /etc/motd, changed_when: false }'),
  });
  const run = async (): Promise<string> => (await rolecall(cwd, ['test', '-v'])).all;
  expect(await run()).toContain('Building the image');
  expect(await run()).not.toContain('Building the image');
  writeFiles(cwd, { 'molecule/default/motd': randomUUID() });
  expect(await run()).toContain('Building the image');
});

test('jobs that need the same subnet take turns, and a machine has its address and limits', async () => {
  const networks = `docker_networks: [{ name: n, ipam_config: [{ subnet: 10.213.2.0/24 }] }], networks: [{ name: n, ipv4_address: 10.213.2.9 }]`;
  const limits =
    'privileged: true, shm_size: 32M, sysctls: { net.ipv4.ip_default_ttl: 77 }, published_ports: ["127.0.0.1:18080:80"]';
  const line =
    'ip address | grep 10.213.2.9 && findmnt /dev/shm | grep 32768k && sysctl net.ipv4.ip_default_ttl | grep 77';
  const files = ['one', 'two'].flatMap((name) => [
    [`molecule/${name}/molecule.yml`, lone(`pre_build_image: true, ${networks}, ${limits}`)],
    [`molecule/${name}/converge.yml`, play(`{ raw: "${line}", changed_when: false }`)],
  ]);
  const { stdout, all } = await rolecall(folderWith(Object.fromEntries(files)), [
    'test',
    '--network',
    'none',
    '--jobs',
    '2',
  ]);
  expect(stdout, all).toContain('2 passed, 0 failed');
});
