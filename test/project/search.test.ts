import { existsSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { inRange } from '../../src/project/version-range.js';
import { referenceAnsible } from '../support/ansible.js';
import { folderWith, offline, runFolder, writeFiles } from '../support/scenario.js';
import { beside, collectionOf, isolate, resolveIn, roleOf, roleWith, TASKS } from './resolve.js';

isolate();

const play = (role: string) => `- { hosts: all, gather_facts: false, roles: [${role}] }\n`;
const META = 'galaxy_info: { author: Acme, role_name: web-server }\n';

test('every plausible name leads to the working tree, and never to an installed copy', async () => {
  const top = folderWith({
    'ansible-role-web/tasks/main.yml': TASKS,
    'ansible-role-web/meta/main.yml': META,
    'installed/acme.web_server/tasks/main.yml': TASKS,
  });
  vi.stubEnv('ANSIBLE_ROLES_PATH', join(top, 'installed'));
  const role = join(top, 'ansible-role-web');
  const { project } = await resolveIn(role);
  for (const name of ['acme.web_server', 'Acme.web-server', 'acme.web', 'ansible-role-web', 'web', 'web_server'])
    expect(roleOf(project, name), name).toBe(role);
});

test('a role that wraps one of its own short name does not hide it', async () => {
  const role = roleWith({ 'meta/main.yml': 'galaxy_info: { author: acme, role_name: web }\ndependencies: [web]\n' });
  writeFiles(dirname(role), { 'web/tasks/main.yml': TASKS });
  const { project } = await resolveIn(role);
  expect([roleOf(project, 'web'), roleOf(project, 'acme.web')]).toEqual([beside(role, 'web'), role]);
});

test.each([
  ['owner.web_server', true],
  ['owner.web_server, acme.web_server', false],
  ['owner.db', false],
])('a playbook with the roles [%s] means the working tree by an unknown namespace: %s', async (roles, isMeant) => {
  const role = roleWith({
    'meta/main.yml': META,
    'site.yml': play(roles),
    'scenarios/a.yml': offline('playbook: ../site.yml'),
  });
  const { project, warnings } = await resolveIn(role);
  expect([roleOf(project, roles.split(',')[0]), warnings.length]).toEqual(isMeant ? [role, 1] : [undefined, 0]);
});

test('paths come from ansible.cfg, and the environment wins', async () => {
  const role = roleWith({
    'ansible.cfg': '[defaults]\nroles_path = a:b ; two\nlibrary = mods\nfilter_plugins = ./f\ncollections_path = c\n',
  });
  vi.stubEnv('ANSIBLE_COLLECTIONS_PATH', '/opt/collections');
  expect((await resolveIn(role)).project).toMatchObject({
    rolesPath: expect.arrayContaining([join(role, 'a'), join(role, 'b')]),
    libraryPath: [join(role, 'mods')],
    filterPluginsPath: [join(role, 'f')],
    collectionsPath: ['/opt/collections'],
    configFile: join(role, 'ansible.cfg'),
  });
});

test('a broken ansible.cfg is named with its line', async () => {
  const role = roleWith({ 'ansible.cfg': '[defaults]\nforks = 1\nforks = 2\n' });
  await expect(resolveIn(role)).rejects.toMatchObject({ kind: 'input', location: { line: 3 } });
});

test("what is installed is used: in Ansible's home, beside the role, and in the ansible package", {
  tags: 'live',
}, async () => {
  const role = roleWith({
    'requirements.yml':
      'roles: [{ name: acme.base, version: 1.10 }, acme.clone]\ncollections: [{ name: community.general, version: ">=3" }]\n',
  });
  const home = process.env.ANSIBLE_HOME;
  writeFiles(home, { 'roles/acme.base/meta/.galaxy_install_info': "version: '1.10'\n" });
  writeFiles(dirname(role), { 'ansible-role-clone/meta/main.yml': 'galaxy_info: { author: acme }\n' });
  const { project, installed, warnings } = await resolveIn(role, { ansible: referenceAnsible });
  expect([installed, warnings]).toEqual([[], []]);
  expect(roleOf(project, 'acme.base')).toBe(join(home, 'roles/acme.base'));
  expect(roleOf(project, 'acme.clone')).toBe(beside(role, 'ansible-role-clone'));
  expect(existsSync(join(collectionOf(project, 'community.general'), 'MANIFEST.json'))).toBe(true);
});

test('a role put there by hand stands for any version, with a warning, even when the cache cannot be written', async () => {
  const role = roleWith({ 'meta/main.yml': `${META}dependencies: [{ role: acme.base, version: 2.0.0 }]` });
  writeFiles(dirname(role), { 'acme.base/tasks/main.yml': TASKS });
  vi.stubEnv('ROLECALL_CACHE_DIR', join(role, 'tasks/main.yml'));
  const { project, warnings } = await resolveIn(role);
  expect([roleOf(project, 'acme.base'), roleOf(project, 'acme.web_server')]).toEqual([beside(role, 'acme.base'), role]);
  expect(warnings).toEqual([expect.stringContaining('version is unknown')]);
});

test("a role in a playbook repository has the repository's settings and requirements", async () => {
  const top = folderWith({
    'ansible.cfg': '[defaults]\nlibrary = modules\n',
    'roles/requirements.yml': '- { src: ../vendor/base, name: acme.base }\n',
    'collections/requirements.yml': 'collections: [{ source: ./vendor/tools, type: dir }]\n',
    'vendor/base/tasks/main.yml': TASKS,
    'vendor/tools/galaxy.yml': 'namespace: acme\nname: tools\nversion: 1.0.0\n',
    'roles/web/tasks/main.yml': TASKS,
  });
  const { project } = await resolveIn(join(top, 'roles/web'));
  expect(project.libraryPath).toEqual([join(top, 'modules')]);
  expect(roleOf(project, 'acme.base')).toBe(join(top, 'vendor/base'));
  expect(collectionOf(project, 'acme.tools')).toBe(join(top, 'vendor/tools'));
});

test.each([
  ['1.10.0', '>=1.9,<2', true],
  ['2.0.0', '>=1.9,<2', false],
  ['2.0.0-rc1', '>=2.0.0', false],
  ['1.2.3', '1.2.3', true],
  ['1.2.3', '==1.2.4', false],
  ['1.2.3', '*,!=1.2.3', false],
])('%s in the range %s: %s', (version, range, expected) => {
  expect(inRange(version, range)).toBe(expected);
});

const RESCUING = `
  - block:
      - name: Fragile
        debug: { msg: hello }
    rescue:
      - name: Mend
        debug: { msg: mended }
`;
const INJECTING = 'playbook: ../site.yml\ninject: [{ task: Fragile }]\nexpect: { tasks: { Mend: { first: ok } } }\n';

test.each([
  ['Galaxy name', 'tasks/main.yml', { 'meta/main.yml': META, 'site.yml': play('acme.web_server') }],
  [
    'collection',
    'roles/web/tasks/main.yml',
    { 'galaxy.yml': 'namespace: acme\nname: site\n', 'site.yml': play('acme.site.web') },
  ],
])(
  'a role reached by its %s keeps its real paths for inject and coverage, on both engines',
  { tags: 'live' },
  async (_, tasks, files) => {
    const top = folderWith({
      ...files,
      [tasks]: RESCUING,
      'scenarios/a.yml': offline(INJECTING.replace('expect: {', 'expect: { idempotent: false,')),
    });
    const { results, coverage } = await runFolder(top, { engine: 'both', coverage: true });
    expect(results[0].error ?? results[0].checks.filter((check) => !check.passed)).toEqual([]);
    for (const [converge] of [results[0].runs, results[0].referenceRuns])
      expect(converge.tasks.map(({ file, status }) => `${file} ${status}`)).toEqual([`${tasks} failed`, `${tasks} ok`]);
    expect(coverage.map(({ file, points }) => [file, points.every(({ hits }) => hits > 0)])).toEqual([[tasks, true]]);
  },
);

test('a role that the scenario names by a link can be injected into', { tags: 'live' }, async () => {
  const top = folderWith({
    'clone/tasks/main.yml': RESCUING,
    'scenarios/a.yml': offline('role: ../link\ngather_facts: false\ninject: [{ task: Fragile }]\n'),
  });
  symlinkSync('clone', join(top, 'link'));
  const [{ status, runs }] = (await runFolder(top)).results;
  expect([status, runs[0].tasks[0]]).toMatchObject(['passed', { file: 'tasks/main.yml', injected: true }]);
});
