import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { toJson } from '../../../src/python/convert.js';
import { isMachine } from '../../../src/runner/machines.js';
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
  vi.stubEnv('REPO', 'debian');
  vi.stubEnv('TAG', '11');
  const scenario = await load('platforms: [{ name: own, image: "$REPO:$TAG" }]\nprovisioner: { env: { B: 1.10 } }\n', {
    '.config/molecule/config.yml': `${ONE}provisioner: { env: { A: $MOLECULE_SCENARIO_NAME, B: base } }\n`,
    '.env.yml': 'TAG: 12\n',
  });
  expect(scenario.targets).toMatchObject([{ name: 'own', image: { image: 'debian:12', addPython: true } }]);
  expect(scenario.env).toMatchObject({ A: 'default', B: '1.1', MOLECULE_PROJECT_DIRECTORY: scenario.role });
});

test.each([
  'privileged: true, volumes: ["/sys/fs/cgroup:/sys/fs/cgroup:rw"], cgroupns_mode: host, command: ""',
  'privileged: true, volumes: ["/sys/fs/cgroup:/sys/fs/cgroup:ro"]',
  'privileged: true, override_command: false',
  'privileged: true, command: /lib/systemd/systemd',
  'capabilities: [SYS_ADMIN], command: /usr/sbin/init',
  'systemd: always',
])('%s boots systemd with no privilege, also under --image', async (keys) => {
  const options = { images: ['other'] };
  const scenario = await load(platform(keys), {}, options);
  expect([scenario.hosts[0].extras, scenario.notes]).toEqual([undefined, []]);
  expect(planJobs([scenario], options)[0].target).toMatchObject({ init: 'systemd', image: { image: 'other' } });
  expect((await load(platform(keys))).targets[0].init).toBe('systemd');
});

test.each([
  ['privileged: true', { privileged: true }],
  ['command: /sbin/init, privileged: true', { privileged: true }],
  ['command: /sbin/init, capabilities: [ALL]', { capabilities: ['ALL'] }],
])('%s is a machine, and has real privileges only with the flag', async (keys, granted) => {
  const hostOf = async (options) => {
    const [job] = planJobs([await load(platform(keys), {}, options)]);
    const [host] = job.scenario.hosts;
    const { privileged, capabilities } = host.extras ?? {};
    return { machine: isMachine(job, host), privileged, capabilities };
  };
  expect(await hostOf({})).toEqual({ machine: true });
  expect(await hostOf({ allowPrivileged: true })).toEqual({ machine: false, ...granted });
});

test.each([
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

test('a key that Molecule does not read either is named only when it looks like a slip', async () => {
  const { notes } = await load('lint: yamllint .\nplatforms: [{ name: a, image: base, flavour: plain, grops: [web] }]');
  expect(notes).toMatchObject([{ location: { line: 2 }, message: expect.stringMatching(/grops.*"groups"/) }]);
});

test('a folder of the project is copied in, and so is nothing else', async () => {
  const { hosts, notes } = await load(platform('volumes: ["../../tasks:/tasks", "/no/such/cache:/cache:ro"]'));
  expect(hosts[0].extras.volumes).toMatchObject([
    { target: '/tasks', copyOf: expect.stringMatching(/role\/tasks$/) },
    { target: '/cache' },
  ]);
  expect(notes.map(({ message }) => message)).toEqual([
    expect.stringContaining('writes there do not come back'),
    expect.stringContaining('empty folder'),
  ]);
  await expect(load(platform('volumes: ["../../..:/above:ro"]'))).rejects.toMatchObject({
    fix: expect.stringContaining('--allow-host-mounts'),
  });
});

test("the user's own create.yml says how the platforms start, and is refused when it does more", async () => {
  const create = (more: string) => ({
    'molecule/default/create.yml': `
      - hosts: localhost
        tasks:
          - docker_container: { name: "{{ item.name }}", image: "{{ item.image }}", hostname: "own-{{ item.name }}" }
            loop: "{{ molecule_yml.platforms }}"
          ${more}`,
  });
  expect(await load(ONE, create(''))).toMatchObject({
    targets: [{ image: { image: 'base' } }],
    hosts: [{ extras: { hostname: 'own-a' } }],
  });
  await expect(load(ONE, create('- command: make database'))).rejects.toMatchObject({
    message: expect.stringContaining('also runs command'),
    location: { line: 5 },
  });
});

test.each([
  ['driver: { name: vagrant }\nplatforms: [{ name: a, box: b }]', /vagrant driver/, /--image/],
  ['platforms: [{ name: a }]', /names no image/, /--image/],
  ['platforms: [{ name: a, image: "base:$UNSET" }]', /not the name of an image/, /variables/],
  ['platforms: [{ name: a, image: b }, { name: a, image: b }]', /listed twice/, /own name/],
  [`verifier: { name: goss }\n${ONE}`, /"goss"/, /testinfra/],
  [`scenario: { test_sequence: [convrege] }\n${ONE}`, /Unknown step/, /"converge"/],
  [`scenario: { test_sequence: [create, converge, destroy, verify] }\n${ONE}`, /destroy/, /before/],
  ['platforms: [{ name: a, image: b, devices: [/dev/fuse] }]', /platforms.devices/, /Remove/],
  ['platforms: [{ name: a, image: b, ulimits: [many] }]', /not a ulimit/, /nofile/],
  [`provisioner: { options: { limit: a } }\n${ONE}`, /--limit/, /Remove/],
  [`verifer: { name: ansible }\n${ONE}`, /"verifer"/, /"verifier"/],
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
