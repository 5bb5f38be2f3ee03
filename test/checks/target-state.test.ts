/** @module-tag live */
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { RPM_STANDIN } from '../support/images.js';
import { failures, runRole } from './role-run.js';

const SERVER = `#!/usr/bin/python3
import http.server, os, socket, sys, time
time.sleep(0.5)
udp = socket.socket(type=socket.SOCK_DGRAM)
udp.bind((sys.argv[1], int(sys.argv[2])))
os.chdir("/srv/app")
http.server.HTTPServer((sys.argv[1], 8080), http.server.SimpleHTTPRequestHandler).serve_forever()
`;

/** The role is sound or broken by its defaults alone. */
const ROLE = {
  'files/app-server-with-a-long-name': SERVER,
  'tasks/main.yml': `
- copy: { src: app-server-with-a-long-name, dest: /usr/local/bin/, mode: "0755" }
- shell: |
    set -e
    dpkg -i /srv/repo/rolecall-demo_{{ '1.0' if broken else '2.0' }}-1_all.deb /srv/repo/rolecall-{{ 'lib' if broken else 'extra' }}_*
    groupadd -g {{ 901 if broken else 900 }} staffers
    useradd -u 950 -s {{ '/bin/sh' if broken else '/bin/bash -G staffers' }} app
    mkdir -p /srv/app/docs /usr/lib/python3/dist-packages/Demo_Pkg-2.dist-info
    echo 'Version: {{ "2.0rc1" if broken else "2.0" }}' > /usr/lib/python3/dist-packages/Demo_Pkg-2.dist-info/METADATA
    cd /srv/app
    printf 'name = app\\nport = {{ 80 if broken else 8080 }}\\n' > app.conf
    echo '{"server": {"port": {{ '"8080"' if broken else 8080 }}, "hosts": ["a"]}{{ ', "debug": true' if broken else '' }}}' > app.json
    echo 'a: {{ "[" if broken else "{b: yes}" }}' > app.yml
    chmod {{ 644 if broken else 640 }} app.conf
    ln -s {{ 'app.json' if broken else 'app.conf' }} current
    ln -s tool latest
    {{ 'touch old plain; useradd intruder' if broken else 'touch tool; chown app tool app.conf; ln -s tool plain' }}
    printf '[Service]\\nUser={{ "root" if broken else "app" }}\\nExecStart=/usr/local/bin/app-server-with-a-long-name {{ "0.0.0.0 54" if broken else "127.0.0.1 5353" }}\\n[Install]\\nWantedBy=multi-user.target\\n' > /etc/systemd/system/app.service
    printf '[Service]\\nExecStart=/bin/sh -c "{{ "echo no licence; exit 1" if broken else "sleep 600" }}"\\n' > /etc/systemd/system/worker.service
    systemctl daemon-reload
    systemctl start worker app
    {{ '' if broken else 'systemctl enable app' }}
  args: { creates: /srv/app }
`,
};

const SCENARIO = `
init: systemd
vars: { port: 8080, conf_mode: 0640 }
expect:
  http:
    http://localhost:8080/: { within: 60s }
    http://localhost:{{ port }}/app.json: { json: { server.port: "{{ port }}" }, headers: { content-TYPE: application/json } }
    http://localhost:8080/tool:
    http://localhost:8080/old: 404
    http://localhost:8080/docs: [{ status: 301 }, { follow_redirects: true, body: { contains: listing } }]
    http://localhost:81/: false
  packages:
    rolecall-demo: { version: ">=1.10, <3" }
    rolecall-extra: 3.0
    rolecall-lib: false
    httpd: { when: "ansible_facts.os_family == 'RedHat'" }
  pip: { demo-pkg: ">=2", nothing-here: false }
  commands:
    rolecall-demo: { version: 2.0, stdout: rolecall-demo 2.0 }
    test -O /srv/app/app.conf: { user: app }
    ls /srv/app/$NAME: { env: { NAME: old }, rc: { not: 0 }, stderr: [No such, old] }
  files:
    /srv/app/app.conf:
      - { mode: 640, owner: app, group: 0, type: file }
      - { mode: "{{ conf_mode }}" }
      - { content: "name = app\\nport = 8080" }
      - { contains: [app, 8080], content: { regex: '^port = \\d{4}$', not: { regex: = 80$ } } }
      - { checksum: ${createHash('sha1').update('name = app\nport = 8080\n').digest('hex')} }
      - { owner: { not: 0 } }
    /srv/app/app.json: { json: { "server.hosts[0]": a, debug: { exists: false } } }
    /srv/app/app.yml: { yaml: { a.b: true } }
    /srv/app/tool: { mode: 0644, owner: app, size: 0, content: "" }
    /srv/app/old: false
  symlinks:
    /srv/app/current: [{ target: /srv/app/app.conf }, { target: { not: /srv/app/app.json } }]
    /srv/app/latest: tool
    /srv/app/plain: tool
  services:
    app: { running: true, enabled: true }
    worker:
    nothing-here: { running: false }
  ports:
    8080: { address: 127.0.0.1 }
    5353/udp:
    54/udp: false
  processes:
    app-server-with-a-long-name: { user: app, args: 5353, count: 1 }
    sleep: { within: 300ms }
    python3: { when: not broken, count: 1, args: app-server }
  users:
    app: { uid: { min: 900, max: 999 }, shell: /bin/bash, groups: [staffers, app] }
    intruder: false
  groups:
    staffers: { gid: 900, members: { equals: [app] } }
  mounts:
    "{{ '/srv' if broken else '/run' }}": { type: tmpfs }
    /proc: { options: "{{ 'ro' if broken else 'rw' }}" }
  sysctl:
    kernel.hostname: "{{ 'other' if broken else inventory_hostname }}"
    kernel.{{ 'nothing' if broken else 'pid_max' }}: { value: { min: 1 } }
`;

test('every kind passes on a sound role', async () => {
  const result = await runRole({ ...ROLE, 'defaults/main.yml': 'broken: false' }, SCENARIO);
  expect(failures(result)).toEqual([]);
  expect(result.checks.filter(({ skipped }) => skipped)).toMatchObject([{ kind: 'package', subject: 'httpd' }]);
  expect(result.checks.find(({ subject }) => subject === 'rolecall-extra')?.actual).toBe('version 1:3.0-1');
});

test('every kind catches its fault on a broken role', async () => {
  const result = await runRole({ ...ROLE, 'defaults/main.yml': 'broken: true' }, SCENARIO);
  expect(failures(result)).toEqual([
    'service_stable worker.service: it stays up for 2s from its start / it died after the role had started it (exit-code)',
    'http http://localhost:8080/app.json: json server.port 8080 / json server.port "8080"',
    'http http://localhost:8080/tool: status 200 / status 404',
    'http http://localhost:8080/old: status 404 / status 200',
    'package rolecall-demo: version >=1.10, <3 / version 1.0-1',
    'package rolecall-extra: version 3.0 / not installed',
    'package rolecall-lib: not installed / installed',
    'pip demo-pkg: version >=2 / version 2.0rc1',
    'command rolecall-demo: version 2.0, stdout "rolecall-demo 2.0" / version 1.0, stdout "rolecall-demo 1.0"',
    'command test -O /srv/app/app.conf: rc 0 / rc 1',
    'command ls /srv/app/$NAME: rc not 0, stderr contains "No such", stderr contains "old" / rc 0, stderr ""',
    'file /srv/app/app.conf: mode 0640, owner app / mode 0644, owner root',
    'file /srv/app/app.conf: mode 0640 / mode 0644',
    'file /srv/app/app.conf: content "name = app\\nport = 8080" / content "name = app\\nport = 80"',
    'file /srv/app/app.conf: content contains "8080", content matches /^port = \\d{4}$/, content does not match /= 80$/ / content "name = app\\nport = 80"',
    'file /srv/app/app.conf: checksum 60c8263e34a1e7bd1ba692e7a9f7556cb2c69b16 / checksum 1f8714c973e5bd8c00a61929850730fa5c5e5764',
    'file /srv/app/app.conf: owner not 0 / owner 0',
    'file /srv/app/app.json: json debug does not exist / json debug true',
    expect.stringContaining('file /srv/app/app.yml: yaml a.b true / yaml a.b: not valid YAML'),
    'file /srv/app/tool: mode 0644, owner app, size 0, content "" / does not exist',
    'file /srv/app/old: absent / exists',
    'symlink /srv/app/current: target /srv/app/app.conf / target app.json',
    'symlink /srv/app/current: target not /srv/app/app.json / target /srv/app/app.json',
    'symlink /srv/app/latest: target tool / a link to tool, which does not exist',
    'symlink /srv/app/plain: target tool / a file, not a link',
    'service app: enabled / not enabled',
    'service worker: running / not running',
    'port 8080: address 127.0.0.1 / address ["0.0.0.0"]',
    'port 5353/udp: listening / not listening',
    'port 54/udp: not listening / listening',
    'process app-server-with-a-long-name: user app, args contains "5353" / user root, args "/usr/bin/python3 /usr/local/bin/app-server-with-a-long-name 0.0.0.0 54"',
    'process sleep: running within 300ms / not running',
    'user app: shell /bin/bash, groups contains "staffers" / shell /bin/sh, groups ["app"]',
    'user intruder: absent / exists',
    'group staffers: gid 900, members ["app"] / gid 901, members []',
    'mount /srv: type tmpfs / not mounted',
    expect.stringContaining('mount /proc: options ro / options ["rw"'),
    'sysctl kernel.hostname: value other / value instance',
    'sysctl kernel.nothing: value at least 1 / no such parameter',
  ]);
  const evidence = result.checks.flatMap((check) => check.evidence ?? []);
  expect(evidence).toContainEqual({ title: 'Journal of worker', text: expect.stringContaining('no licence') });
  expect(evidence.flatMap(({ diffs }) => diffs ?? [])).toEqual([
    { path: '/srv/app/app.conf', before: 'name = app\nport = 8080\n', after: 'name = app\nport = 80\n' },
  ]);
});

test('packages are read from rpm, and services from init scripts', async () => {
  const scenario = `expect:
  idempotent: false
  packages: { rolecall-extra: [{ version: 3.0 }, { version: ">=2:1" }], rolecall-daemon.noarch: true, rolecall-lib: true }
  services: { rolecall-daemon: [{ running: true }, { enabled: true }], nothing-here: true }
  commands: { sleep 5: { timeout: 100ms }, "true": { version: 1 } }
`;
  const tasks =
    '- shell: rpm -i /srv/repo/noarch/rolecall-extra* /srv/repo/noarch/rolecall-daemon* && /etc/init.d/rolecall-daemon start';
  expect(failures(await runRole({ 'tasks/main.yml': tasks }, scenario, { images: [RPM_STANDIN] }))).toEqual([
    'package rolecall-extra: version >=2:1 / version 1:3.0-1',
    'package rolecall-lib: installed / not installed',
    'service rolecall-daemon: enabled / not enabled',
    'service nothing-here: running / no such service',
    'command sleep 5: rc 0 / still running after 100ms',
    'command true: version 1 / version: no version in its output',
  ]);
});
