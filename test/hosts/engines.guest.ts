import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packageFile } from '../../src/local/package-files.js';
import { folderWith } from '../support/scenario.js';
import { ENGINES, GUEST_IMAGE, inGuest, runInGuest, testInGuest } from './guest.js';

/** A profile of the host's for a path that the container has too, as chronyd's is on GitHub's runners. */
const HOST_PROFILE = 'profile of-the-host /usr/local/bin/daemon { /** mr, }';

const STARTS_DAEMON = `
    - copy: { src: /bin/touch, remote_src: true, dest: /usr/local/bin/daemon, mode: "0755" }
    - command: { cmd: daemon /var/lib/daemon.state, creates: /var/lib/daemon.state }`;

beforeAll(async () => {
  const own = readFileSync(packageFile('images/rolecall-machine.apparmor'), 'utf8');
  await inGuest(`apparmor_parser --replace <<'END'\n${own}\n${HOST_PROFILE}\nEND`);
});

describe.each(ENGINES)('%s', (engine) => {
  test('plain', async () => {
    const files = { 'tasks/main.yml': '- copy: { content: a, dest: /etc/a }' };
    const { exitCode, output } = await runInGuest(engine, files, 'expect: { files: { /etc/a: { content: a } } }');
    expect(exitCode, output).toBe(0);
  });

  test('systemd, with a cached prepare', async () => {
    const { exitCode, output, again } = await runInGuest(
      engine,
      { 'tasks/main.yml': engine === 'docker' ? STARTS_DAEMON : '- ping:' },
      `
      init: systemd
      machine: false
      prepare: [{ copy: { content: a, dest: /etc/a } }]
      expect: { services: [systemd-journald] }`,
    );
    expect(exitCode, output).toBe(0);
    expect((await again()).output).toContain('from the cache');
  });

  test('machine', async () => {
    const tasks = `${STARTS_DAEMON}
    - command: { cmd: systemctl is-system-running }
      changed_when: false
    - apt: { name: [chrony, redis-server] }
    - service: { name: "{{ item }}", state: started }
      loop: [chrony, redis-server]`;
    const { exitCode, output } = await runInGuest(
      engine,
      { 'tasks/main.yml': tasks },
      `
      init: systemd
      expect:
        survives_reboot: true
        services: [chrony, redis-server]
        commands:
          systemd-run --wait -p ProtectSystem=strict touch /etc/a: { rc: 1 }`,
    );
    expect(exitCode, output).toBe(0);
  });

  test('two hosts', async () => {
    const tasks = `
    - when: inventory_hostname == 'server'
      shell: |
        for port in 8080 9090; do systemd-run python3 -m http.server $port; done
        iptables -A INPUT -p tcp --dport 9090 ! -i lo -j REJECT`;
    await inGuest('modprobe -a nf_tables nft_compat xt_tcpudp ipt_REJECT');
    const { exitCode, output } = await runInGuest(
      engine,
      { 'tasks/main.yml': tasks },
      `
      init: systemd
      hosts: [server, client]
      expect:
        idempotent: false
        commands:
          curl -sI http://localhost:9090/: { rc: 0, within: 90s, when: inventory_hostname == 'server' }
          curl -sI http://server:8080/: { rc: 0, within: 90s }
          curl -sI http://server:9090/: { rc: 7, when: inventory_hostname == 'client' }`,
    );
    expect(exitCode, output).toBe(0);
  });
});

test('an engine without user namespaces gives a plain container, unless the scenario names a machine', async () => {
  const limit = await inGuest('sysctl -n user.max_user_namespaces; sysctl -qw user.max_user_namespaces=0');
  onTestFinished(async () => void (await inGuest(`sysctl -w user.max_user_namespaces=${limit}`)));
  const files = { 'tasks/main.yml': '- ping:' };
  expect(await runInGuest('docker', files, 'init: systemd')).toMatchObject({
    exitCode: 0,
    output: expect.stringMatching(/making namespaces.*It is a plain container instead/s),
  });
  expect(await runInGuest('docker', files, 'init: systemd\nmachine: true')).toMatchObject({
    exitCode: 3,
    output: expect.stringContaining('No machine can be made of instance'),
  });
});

test('--allow-privileged gives a Molecule platform its privileges, with systemd', async () => {
  const before = await inGuest('sysctl -n vm.swappiness');
  onTestFinished(async () => void (await inGuest(`sysctl -w vm.swappiness=${before}`)));
  const platform = `name: a, image: "${GUEST_IMAGE}", pre_build_image: true, command: /sbin/init, privileged: true`;
  const cwd = folderWith({
    'molecule/default/molecule.yml': `platforms: [{ ${platform} }]`,
    'molecule/default/converge.yml': `
      - hosts: all
        gather_facts: false
        tasks: [{ command: systemd-run --wait sysctl -w vm.swappiness=17, changed_when: false }]`,
  });
  const { exitCode, output } = await testInGuest('docker', cwd, ['--network', 'none', '--allow-privileged']);
  expect([exitCode, await inGuest('sysctl -n vm.swappiness')], output).toEqual([0, '17']);
});
