import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { toJson } from '../../../src/python/convert.js';
import { planJobs } from '../../../src/runner/plan.js';
import { loadScenarios } from '../../../src/scenario/load-all.js';
import { interpolate } from '../../../src/scenario/molecule/interpolate.js';
import { folderWith } from '../../support/scenario.js';

afterEach(() => void vi.unstubAllEnvs());

const ONE = 'platforms: [{ name: a, image: base }]\n';
const platform = (keys: string) => `driver: { name: docker }\nplatforms:\n  - { name: a, image: base, ${keys} }\n`;

function roleOf(config: string, files = {}) {
  return folderWith({
    'tasks/main.yml': '[]',
    'molecule/default/converge.yml': '[]',
    'molecule/default/molecule.yml': config,
    ...files,
  });
}

const load = async (config: string, files = {}, options = {}) =>
  (await loadScenarios([], { cwd: roleOf(config, files), ...options }))[0];

test('interpolation', () => {
  const text = ['$A', '{A}', '{U}', '{U-x}', '{E-x}', '{E:-x}', '{U:-$A}', '$$A', '{U:-""}', 'a$']
    .join('|')
    .replaceAll('{', '${');
  expect(interpolate(text, { A: 'a', E: '' })).toBe('a|a||x||x|a|$A|""|a$');
});

test('the base file, .env.yml and the environment all count; maps merge and lists replace', async () => {
  vi.stubEnv('TAG', '12');
  const scenario = await load('platforms: [{ name: own, image: "$REPO:$TAG" }]\nprovisioner: { env: { B: 1.10 } }\n', {
    '.config/molecule/config.yml': `${ONE}provisioner: { env: { A: $MOLECULE_SCENARIO_NAME, B: base } }\n`,
    '.env.yml': 'REPO: debian\nTAG: 11\n',
  });
  expect(scenario.targets).toMatchObject([{ name: 'own', image: { image: 'debian:12', addPython: true } }]);
  expect(scenario.env).toMatchObject({ A: 'default', B: '1.10', MOLECULE_PROJECT_DIRECTORY: scenario.role });
});

test.each([
  'privileged: true, volumes: ["/sys/fs/cgroup:/sys/fs/cgroup:rw"], cgroupns_mode: host, command: ""',
  'privileged: true, volumes: ["/sys/fs/cgroup:/sys/fs/cgroup:ro"]',
  'privileged: true, override_command: false',
  'privileged: true, command: /lib/systemd/systemd',
  'capabilities: [SYS_ADMIN], command: /usr/sbin/init',
  'systemd: always',
])('%s boots systemd with no privilege, also under --image', async (keys) => {
  const options = { images: ['other'], allowPrivileged: true };
  const scenario = await load(platform(keys), {}, options);
  expect([scenario.hosts[0].extras, scenario.notes]).toEqual([undefined, []]);
  expect(planJobs([scenario], options)[0].target).toMatchObject({ init: 'systemd', image: { image: 'other' } });
  expect((await load(platform(keys))).targets[0].init).toBe('systemd');
});

test.each([
  ['privileged: true', 'allowPrivileged', { hosts: [{ extras: { privileged: true } }] }],
  [
    'command: /sbin/init, capabilities: [NET_ADMIN]',
    'allowPrivileged',
    { hosts: [{ extras: { capabilities: ['NET_ADMIN'] } }] },
  ],
  ['network_mode: host', 'allowPrivileged', { network: 'host' }],
  ['volumes: ["/srv:/srv:ro"]', 'allowHostMounts', { hosts: [{ extras: { binds: ['/srv:/srv:ro'] } }] }],
])('%s needs its flag', async (keys, option, granted) => {
  const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  await expect(load(platform(keys))).rejects.toMatchObject({
    location: { line: 3 },
    fix: expect.stringContaining(`--${flag}`),
  });
  expect(await load(platform(keys), {}, { [option]: true })).toMatchObject(granted);
});

test('each key that is not honoured is named, with its line', async () => {
  const { notes } = await load(
    `
    lint: yamllint .
    dependency: { name: shell }
    platforms: [{ name: a, image: base, sysctls: { a: 1 }, grops: [web] }]
    provisioner: { options: { limit: a }, inventory: { host_vars: { b: { x: 1 } } } }
    scenario: { test_sequence: [converge, check] }
    `,
    { 'molecule/default/create.yml': '[]' },
  );
  expect(notes.map(({ location, message }) => `${location.line} ${message}`).sort()).toEqual(
    [
      /^1 .*"lint"/,
      /^1 create.yml is not run/,
      /^2 .*shell/,
      /^3 .*grops.*"groups"/,
      /^3 .*sysctls/,
      /^4 .*host "b"/,
      /^4 .*--limit/,
      /^5 .*"check"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  ['driver: { name: vagrant }\nplatforms: [{ name: a, box: b }]', /vagrant driver/, /--image/],
  ['platforms: [{ name: a }]', /names no image/, /--image/],
  ['platforms: [{ name: a, image: "base:$UNSET" }]', /not the name of an image/, /variables/],
  ['platforms: [{ name: a, image: b }, { name: a, image: b }]', /listed twice/, /own name/],
  [`verifier: { name: goss }\n${ONE}`, /"goss"/, /testinfra/],
  [`scenario: { test_sequence: [convrege] }\n${ONE}`, /Unknown step/, /"converge"/],
  [`scenario: { test_sequence: [create, converge, destroy, create, converge] }\n${ONE}`, /destroy/, /two/],
  [`provisioner: { playbooks: { converge: convrge.yml } }\n${ONE}`, /does not exist/, /converge.yml/],
  [`provisioner: ansible\n${ONE}`, /must be a mapping/, /keys/],
])('%s is refused', async (config, message, fix) => {
  await expect(load(config)).rejects.toMatchObject({
    message: expect.stringMatching(message),
    fix: expect.stringMatching(fix),
    location: { line: 1 },
  });
});

test('a verify.yml with no tasks is no failure, but is named', async () => {
  const { verify, notes } = await load(ONE, { 'molecule/default/verify.yml': '- { hosts: all, tasks: [] }' });
  expect([verify, notes.map(({ message }) => message)]).toEqual([
    undefined,
    ['verify.yml has no tasks, so nothing is verified.'],
  ]);
});

test('a scenario with no image is left out by name when another can run', async () => {
  const cwd = roleOf(ONE, {
    'molecule/vm/molecule.yml': 'driver: { name: vagrant }',
    'molecule/vm/converge.yml': '[]',
  });
  expect(await loadScenarios([], { cwd })).toMatchObject([
    { name: 'default', notes: [{ message: expect.stringMatching(/"vm".*left out/) }] },
  ]);
  expect(await loadScenarios([], { cwd, images: ['base'] })).toHaveLength(2);
  await expect(loadScenarios(['molecule/default', 'molecule/vm'], { cwd })).rejects.toThrow(/vagrant/);
});

test('platforms are hosts of one play, unless --target picks one', async () => {
  const cwd = roleOf('platforms: [{ name: a, image: one }, { name: b, image: two, command: /sbin/init }]');
  expect(await loadScenarios([], { cwd })).toMatchObject([
    {
      targets: [{ name: 'a+b' }],
      hosts: [
        { image: { image: 'one' }, init: 'none' },
        { image: { image: 'two' }, init: 'systemd' },
      ],
    },
  ]);
  const jobs = planJobs(await loadScenarios([], { cwd, targets: ['b'] }), { targets: ['b'] });
  expect(jobs).toMatchObject([
    { target: { image: { image: 'two' }, init: 'systemd' }, scenario: { hosts: [{ name: 'b' }] } },
  ]);
});

test("the newer layout, in a collection, takes its hosts from the user's inventory", async () => {
  const cwd = folderWith({
    'extensions/molecule/config.yml':
      'ansible: { cfg: { defaults: { forks: 2 } }, executor: { args: { ansible_playbook: [--inventory=../hosts.yml, -e, a=1] } } }',
    'extensions/molecule/hosts.yml': 'all: { children: { web: { hosts: { w1: { port: 80 } } } } }',
    'extensions/molecule/site/molecule.yml': '',
    'extensions/molecule/site/converge.yml': '[]',
  });
  const [scenario] = await loadScenarios([], { cwd, images: ['base'] });
  expect(scenario).toMatchObject({
    playbook: join(cwd, 'extensions/molecule/site/converge.yml'),
    hosts: [{ name: 'w1', groups: ['web'] }],
    ansibleConfig: { defaults: { forks: '2' } },
    env: { MOLECULE_PROJECT_DIRECTORY: cwd },
  });
  expect([toJson(scenario.hosts[0].vars), toJson(scenario.extraVars)]).toEqual([{ port: 80 }, { a: '1' }]);
});
