/** @module-tag live */
// The guards that keep a machine from its host are tested only in a guest: see test/hosts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startEnvironment } from '../../src/host/docker/containers/environment.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { inMachine } from '../../src/host/docker/machine/commands.js';
import { rolecall } from '../support/cli.js';
import { DEBIAN_12, DEBIAN_13, DEBIAN_SERVER, FEDORA_STANDIN } from '../support/images.js';
import { failedChecks, folderWith, offline, runFolder, runRole } from '../support/scenario.js';
import { shell, startTarget } from '../support/target.js';

const evidenceOf = (result): string =>
  result.checks.flatMap(({ evidence = [] }) => evidence.map(({ title, text = '' }) => `${title}\n${text}`)).join('\n');
const outcomeOf = (result) => [result.status, result.error?.message ?? evidenceOf(result)];
const PASSED = ['passed', ''];

const unit = (name: string, lines: string): string =>
  `- copy: { dest: /etc/systemd/system/${name}.service, content: ${JSON.stringify(`${lines}\n[Install]\nWantedBy=multi-user.target\n`)} }\n`;
const oneshot = (name: string, lines: string): string =>
  unit(name, `[Service]\nType=oneshot\nRemainAfterExit=yes\n${lines}`);

describe.each(['embedded', 'ansible'] as const)('on the %s executor', (engine) => {
  test('a machine takes names, mounts and sysctls, and keeps the lasting ones over a reboot', async () => {
    const tasks = `
      - lineinfile: { path: /etc/hosts, line: 192.0.2.10 mirror.example.test }
      - copy: { dest: /etc/resolv.conf, content: "nameserver 192.0.2.1\\n" }
      - hostname: { name: renamed }
      - copy: { dest: /etc/fstab, content: "none /srv tmpfs size=1m 0 0\\n/etc/apt /media none bind 0 0\\n" }
      - copy: { dest: /etc/sysctl.d/role.conf, content: "net.ipv4.ip_default_ttl=77\\n" }
      - shell: mount -t tmpfs none /mnt && sysctl -w net.ipv4.tcp_fin_timeout=7 && { sleep 600 >/dev/null 2>&1 & }
      - { reboot: {}, register: rebooted }
      - assert: { that: [rebooted.rebooted, rebooted is changed] }
      - uri: { url: "https://example.test/after" }`;
    const scenario = `
      init: systemd
      become: true
      user: deploy
      http: { "https://example.test/after": { body: up } }
      expect:
        idempotent: false
        commands:
          getent hosts mirror.example.test: { stdout: { contains: 192.0.2.10 } }
          hostname: { stdout: renamed }
          systemctl is-system-running: { stdout: running }
          pgrep -x sleep: { rc: 1 }
        files: { /etc/resolv.conf: { content: "nameserver 192.0.2.1\\n" } }
        mounts: { /srv: true, /media: true, /mnt: false }
        sysctl: { net.ipv4.ip_default_ttl: 77, net.ipv4.tcp_fin_timeout: 60 }`;
    const result = await runRole({ 'tasks/main.yml': tasks }, scenario, { engine });
    expect([outcomeOf(result), failedChecks(result), result.notApplied]).toEqual([PASSED, [], undefined]);
  });

  test("each unit of a loop that fails is shown with its own journal, and a unit's sandbox holds", async () => {
    const tasks = [
      oneshot('ledger', 'ProtectSystem=strict\nExecStart=/usr/bin/touch /etc/ledger.state'),
      oneshot('sound', 'BindReadOnlyPaths=/etc/hostname:/mnt/name\nDynamicUser=yes\nExecStart=/bin/cat /mnt/name'),
      '- { service: { name: "{{ item }}", state: started }, loop: [ledger, sound] }',
    ];
    const result = await runRole({ 'tasks/main.yml': tasks.join('') }, 'init: systemd', { engine });
    expect(result.runs[0].tasks.at(-1).items).toEqual([
      { label: 'ledger', status: 'failed' },
      { label: 'sound', status: 'changed' },
    ]);
    expect(evidenceOf(result)).toMatch(/Journal of ledger\n.*Read-only file system/s);
    expect(evidenceOf(result)).not.toContain('Journal of sound');
  });

  test('a unit that a condition skips is shown with that condition', async () => {
    const tasks = [
      unit('picky', '[Unit]\nConditionPathExists=/etc/absent\n[Service]\nExecStart=/bin/sleep 600'),
      '- { service: { name: "{{ item }}", state: started }, loop: [picky, systemd-journald] }',
    ];
    const result = await runRole({ 'tasks/main.yml': tasks.join('') }, 'init: systemd', { engine });
    expect(failedChecks(result)).toEqual(['idempotent idempotence']);
    expect(evidenceOf(result)).toContain(
      'systemd skipped picky, since a condition is not met\nConditionPathExists=/etc/absent',
    );
  });
});

test.each([DEBIAN_13, FEDORA_STANDIN])('a machine of %s boots with no failed unit', async (image) => {
  const scenario = 'init: systemd\nexpect: { commands: { systemctl is-system-running: { stdout: running } } }';
  expect(outcomeOf(await runRole({ 'tasks/main.yml': '- ping:' }, scenario, { images: [image] }))).toEqual(PASSED);
});

test('what is only pretended is in every report', async () => {
  // The value that this machine has already, so that even a broken guard would change nothing.
  const value = readFileSync('/proc/sys/vm/swappiness', 'utf8').trim();
  const cwd = folderWith({
    'tasks/main.yml': `
      - { command: sysctl -w vm.swappiness=${value} net.ipv4.ip_forward=1, changed_when: false }
      - apt: { name: systemd-timesyncd }
      - service: { name: systemd-timesyncd, state: started }`,
    'scenarios/default.yml': offline('init: systemd\nexpect: { services: [systemd-timesyncd] }'),
  });
  const reporters = ['pretty', 'json=a.json', 'junit=a.xml', 'html=a.html', 'github'].flatMap((name) => [
    '--reporter',
    name,
  ]);
  const env = { GITHUB_STEP_SUMMARY: join(cwd, 'a.md') };
  const { exitCode, all } = await rolecall(cwd, ['test', '--image', DEBIAN_SERVER, ...reporters], { env });
  expect(exitCode, all).toBe(0);
  const read = (name: string): string => readFileSync(join(cwd, name), 'utf8');
  const { notApplied } = JSON.parse(read('a.json')).results[0];
  expect(notApplied.filter(({ kind }) => kind === 'sysctl')).toEqual([
    { kind: 'sysctl', name: 'vm.swappiness', value },
  ]);
  for (const text of [all, read('a.xml'), read('a.html'), read('a.md')])
    expect(text).toContain(`sysctl vm.swappiness = ${value}`);
});

test("a machine has the usual host-wide sysctls, whatever the engine's kernel lacks", async () => {
  const tasks =
    '- { command: sysctl kernel.sysrq kernel.kexec_load_disabled kernel.yama.ptrace_scope, changed_when: false }';
  expect(outcomeOf(await runRole({ 'tasks/main.yml': tasks }, 'machine: true'))).toEqual(PASSED);
});

test('a host-wide sysctl that the kernel would refuse fails the job', async () => {
  const tasks = '- { shell: "echo often >/proc/sys/vm/swappiness", changed_when: false }';
  expect(failedChecks(await runRole({ 'tasks/main.yml': tasks }, 'machine: true'))).toEqual(['sysctl vm.swappiness']);
});

test.each([
  ['ufw', 'ufw allow 8080/tcp && ufw --force enable'],
  ['firewalld', 'systemctl start firewalld && firewall-cmd --add-port=8080/tcp'],
])('a port that %s closes is closed to a second host', async (name, line) => {
  const tasks = `
    - when: inventory_hostname == 'server'
      block:
        - apt: { name: ${name} }
        - shell: for port in 8080 9090; do systemd-run python3 -m http.server $port; done; ${line}`;
  const scenario = `
    init: systemd
    hosts: [server, client]
    expect:
      idempotent: false
      commands:
        curl -sI http://localhost:9090/: { rc: 0, within: 20s, when: inventory_hostname == 'server' }
        curl -sI http://server:8080/: { rc: 0, within: 20s }
        "! curl -sIm 1 http://server:9090/": { rc: 0, when: inventory_hostname == 'client' }`;
  const result = await runRole({ 'tasks/main.yml': tasks }, scenario, { images: [DEBIAN_SERVER] });
  expect([outcomeOf(result), failedChecks(result)]).toEqual([PASSED, []]);
});

test('survives_reboot finds a service that was never enabled, and a setting that was never saved', async () => {
  const tasks = [
    ...['lasting', 'passing'].map((name) => unit(name, '[Service]\nExecStart=/bin/sleep 600')),
    '- service: { name: lasting, state: started, enabled: true }\n',
    '- service: { name: passing, state: started }\n',
    '- { command: sysctl -w net.ipv4.ip_default_ttl=77, changed_when: false }',
  ];
  const scenario = 'init: systemd\nexpect: { survives_reboot: true, sysctl: { net.ipv4.ip_default_ttl: 77 } }';
  const result = await runRole({ 'tasks/main.yml': tasks.join('') }, scenario);
  expect(failedChecks(result)).toEqual([
    'survives_reboot passing.service',
    'sysctl net.ipv4.ip_default_ttl (after a reboot)',
  ]);
  expect(result.checks.find(({ passed }) => !passed).actual).toBe('it is inactive: it was started, but is disabled');
});

test('survives_reboot needs a machine with systemd', async () => {
  const { error } = await runRole({ 'tasks/main.yml': '- ping:' }, 'expect: { survives_reboot: true }');
  expect(error).toMatchObject({ kind: 'input', fix: expect.stringContaining('init: systemd'), location: { line: 3 } });
});

test.each([
  ['lineinfile: { path: /etc/hosts, line: 192.0.2.10 mirror }', 'replace /etc/hosts'],
  ['command: sysctl -w net.ipv4.ip_default_ttl=77', 'set sysctls'],
  ['command: hostname renamed', 'change its host name'],
  ['command: mount -t tmpfs none /mnt', 'mount'],
  ['command: nft add table inet filter', 'load firewall rules'],
])('a plain container names machine: true, which mends %s', async (task, what) => {
  const files = {
    'tasks/main.yml': `- ${task}\n  changed_when: false\n  register: done\n  failed_when: done is failed or done.stderr | default('') != ''`,
  };
  const plain = evidenceOf(await runRole(files, '', { images: [DEBIAN_SERVER] }));
  expect(plain).toContain(`a plain container cannot ${what}`);
  expect(plain).toContain('Set machine: true');
  expect(outcomeOf(await runRole(files, 'machine: true', { images: [DEBIAN_SERVER] }))).toEqual(PASSED);
});

test.each([
  ['modprobe no_such_module', 'load kernel modules'],
  ['losetup --find /etc/hostname', 'use block devices'],
])('%s is put down to the container', async (line, what) => {
  const result = await runRole({ 'tasks/main.yml': `- command: ${line}` }, 'machine: true', {
    images: [DEBIAN_SERVER],
  });
  expect(evidenceOf(result)).toContain(`This is the container's limit, not the role's fault: no container can ${what}`);
});

test('systemd in a plain container says that sandboxes are off, and that a reboot needs a machine', async () => {
  const passing = await runRole({ 'tasks/main.yml': '- ping:' }, 'init: systemd', { machine: false });
  expect([passing.notApplied, passing.rerun]).toEqual([
    [{ kind: 'sandbox', name: 'systemd' }],
    expect.stringContaining('--no-machine'),
  ]);
  const { error } = await runRole({ 'tasks/main.yml': '- reboot:' }, 'init: systemd\nmachine: false');
  expect(error.fix).toContain('machine: true');
});

test.each([
  'command: /lib/systemd/systemd, privileged: true, volumes: ["/sys/fs/cgroup:/sys/fs/cgroup:rw"], capabilities: [ALL]',
  'privileged: true',
  'capabilities: [SYS_ADMIN]',
])('a Molecule platform with %s is a machine, with no flag', async (keys) => {
  const cwd = folderWith({
    'tasks/main.yml': '- { command: mount -t tmpfs none /mnt, changed_when: false }',
    'molecule/default/molecule.yml': `platforms: [{ name: lab, image: "${DEBIAN_12}", pre_build_image: true, ${keys} }]`,
    'molecule/default/converge.yml': '- { hosts: all, gather_facts: false, roles: [role] }',
  });
  expect(outcomeOf((await runFolder(cwd, { network: 'none' })).results[0])).toEqual(PASSED);
});

test('a prepare that changes what no disk holds is not cached', async () => {
  const cached = async (line: string): Promise<boolean> => {
    const cwd = folderWith({
      'tasks/main.yml': '- ping:',
      'scenarios/default.yml': offline(`machine: true\ngather_facts: false\nprepare: [{ command: ${line} }]`),
    });
    await runFolder(cwd, { images: [DEBIAN_SERVER] });
    return (await runFolder(cwd, { images: [DEBIAN_SERVER] })).results[0].runs[0].cached === true;
  };
  expect(await cached('touch /etc/a')).toBe(true);
  expect(await cached('nft add table inet filter')).toBe(false);
  expect(await cached('sysctl -w net.ipv4.ip_default_ttl=77')).toBe(false);
});

test("an exec gets in even when it starts while the supervisor visits the machine's network", async () => {
  const containers = [{ name: 'visited', image: DEBIAN_12, init: 'systemd', machine: true } as const];
  await using environment = await startEnvironment(await connectDocker(), { network: 'none', containers });
  const astray = ['sh', '-c', 'exec nsenter --net=/proc/$(pgrep -ox systemd)/ns/net "$@"', 'sh'];
  const args = ['exec', environment.containers[0].containerName, ...astray, ...inMachine(['cat', '/proc/1/comm'])];
  expect((await execa('docker', args, { timeout: 30_000 })).stdout).toBe('systemd');
});

test('where no machine can be made, one by default is a plain container, and one by name is an error', async () => {
  const images = [`rolecall-test/no-ctypes:${process.pid}`];
  await using donor = await startTarget();
  await shell(donor.host, 'rm -r /usr/lib/python3*/ctypes');
  await donor.environment.containers[0].commit(images[0]);
  onTestFinished(async () => void (await execa('docker', ['rmi', ...images])));
  const cause = "No machine can be made of instance: the image's Python lacks the module ctypes.";

  const plain = await runRole({ 'tasks/main.yml': '- ping:' }, 'init: systemd\ngather_facts: false', { images });
  expect([plain.status, plain.warnings.map(({ message }) => message), plain.notApplied]).toEqual([
    'passed',
    [`${cause} It is a plain container instead.`],
    [{ kind: 'sandbox', name: 'systemd' }],
  ]);
  const { error } = await runRole({ 'tasks/main.yml': '- ping:' }, 'init: systemd\nmachine: true', { images });
  expect(error).toMatchObject({ kind: 'environment', message: cause });
});

test('the shell enters a kept machine', async () => {
  const name = `machine-${process.pid}`;
  const cwd = folderWith({
    'tasks/main.yml': '- { command: hostname renamed, changed_when: false }',
    'scenarios/default.yml': offline(`name: ${name}\ninit: systemd`),
  });
  const kept = await rolecall(cwd, ['test', '--keep']);
  try {
    const container = /rolecall shell (\S+)/.exec(kept.stdout)[1];
    const { stdout } = await rolecall(cwd, ['shell', container], { input: 'hostname; cat /proc/1/comm' });
    expect(stdout).toContain('renamed\nsystemd');
  } finally {
    await rolecall(cwd, ['prune', '--scenario', name]);
  }
});
