import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { cachePath } from '../../src/local/cache.js';
import { InterruptedError } from '../../src/model/errors.js';
import { referenceAnsible } from '../support/ansible.js';
import { startGalaxy, tarball } from '../support/galaxy.js';
import { commitAll, git } from '../support/git.js';
import { folderWith, offline, runFolder, writeFiles } from '../support/scenario.js';
import { collectionOf, fileOf, isolate, resolveIn, roleWith, TASKS } from './resolve.js';

isolate();

const archived = (mark: string, meta = '{}') => ({
  'top/meta/main.yml': meta,
  'top/tasks/main.yml': TASKS,
  'top/mark': mark,
});

function repository(meta = '{}'): string {
  const folder = roleWith({ mark: 'one', 'meta/main.yml': meta });
  commitAll(folder, '1.10');
  git(folder, 'branch', 'stable');
  writeFiles(folder, { mark: 'two' });
  commitAll(folder, '2.0');
  return folder;
}

test('roles come from git at a tag, branch or commit with no Ansible, and then from the cache', async () => {
  const source = repository();
  const role = roleWith({
    'requirements.yml': `
      - { src: "git+file://${source}", version: 1.10, name: tagged }
      - { src: "${source}", scm: git, version: stable, name: branched }
      - git+file://${source},${git(source, 'rev-parse', '1.10')},pinned
      - { src: "git+file://${source}", name: newest }
    `,
  });
  const marks = ({ project }) =>
    ['tagged', 'branched', 'pinned', 'newest'].map((name) => fileOf(project, name, 'mark'));
  expect(marks(await resolveIn(role))).toEqual(['one', 'one', 'one', 'two']);
  rmSync(source, { recursive: true });
  const again = await resolveIn(role);
  expect([marks(again), again.installed]).toEqual([['one', 'one', 'one', 'two'], []]);
});

test('dependencies are followed through git, a URL and a local archive, and all run', { tags: 'live' }, async () => {
  const files = folderWith({ 'last.tar.gz': await tarball(archived('last')) });
  const middle = await tarball(archived('middle', `dependencies: [{ src: ${files}/last.tar.gz, name: last }]`));
  const { url } = await startGalaxy({ files: { '/middle.tar.gz': middle } });
  const source = repository(`dependencies: [{ src: "${url}/middle.tar.gz" }]`);
  const role = roleWith({
    'meta/main.yml': `dependencies: [{ role: first, src: "git+file://${source}" }]`,
    'scenarios/a.yml': offline('gather_facts: false\n'),
  });
  const [{ error, runs }] = (await runFolder(role)).results;
  expect(error ?? runs[0].tasks.map((task) => task.role.replace(/.*\//, ''))).toEqual([
    'last',
    'middle',
    'first',
    'role',
  ]);
});

test('several runs at once leave one whole copy, and an interrupted one leaves nothing', async () => {
  const { url, requests } = await startGalaxy({ files: { '/a.tar.gz': await tarball(archived('a')) } });
  const role = roleWith({ 'requirements.yml': `- ${url}/a.tar.gz` });
  const runs = await Promise.all([1, 2, 3].map(() => resolveIn(role)));
  expect(runs.map(({ project }) => fileOf(project, 'a', 'mark'))).toEqual(['a', 'a', 'a']);

  const stop = new AbortController();
  const stuck = resolveIn(roleWith({ 'requirements.yml': `- ${url}/stuck.tar.gz` }), { signal: stop.signal });
  await vi.waitUntil(() => requests.includes('/stuck.tar.gz'), 60_000);
  stop.abort(new InterruptedError('Interrupted.'));
  await expect(stuck).rejects.toBeInstanceOf(InterruptedError);
  expect(readdirSync(cachePath('dependencies', 'roles'))).toEqual([expect.stringMatching(/^a\.tar\.gz-\w+$/)]);
});

test('roles and collections come from Galaxy, but for those that are installed in a version that will do', {
  tags: 'live',
}, async () => {
  const { url, requests } = await startGalaxy({
    roles: { 'acme.base': { '1.0.0': archived('old'), '2.0.0': archived('new') } },
    collections: {
      'acme.tools': { '1.5.0': { 'acme.core': '*', 'ansible.posix': '>=1' }, '2.0.0': {} },
      'acme.core': { '1.0.0': {} },
    },
  });
  vi.stubEnv('ANSIBLE_GALAXY_SERVER', url);
  writeFiles(process.env.ANSIBLE_HOME, { 'roles/acme.base/meta/.galaxy_install_info': 'version: 0.1.0\n' });
  const role = roleWith({
    'requirements.yml':
      'roles: [{ name: acme.base, version: 1.0.0 }]\ncollections: [{ name: acme.tools, version: "<2" }]',
  });
  const { project, installed } = await resolveIn(role, { ansible: referenceAnsible });
  expect(installed).toEqual(['acme.base 1.0.0', 'acme.tools <2', 'acme.core']);
  expect(fileOf(project, 'acme.base', 'mark')).toBe('old');
  const versionOf = (name) =>
    JSON.parse(readFileSync(join(collectionOf(project, name), 'MANIFEST.json'), 'utf8')).collection_info.version;
  expect(['acme.tools', 'acme.core'].map(versionOf)).toEqual(['1.5.0', '1.0.0']);

  requests.length = 0;
  expect((await resolveIn(role, { ansible: referenceAnsible })).project).toEqual(project);
  expect(requests).toEqual([]);
  await expect(
    resolveIn(roleWith({ 'requirements.yml': '- acme.gone' }), { ansible: referenceAnsible }),
  ).rejects.toThrow(/Cannot install acme.gone: ansible-galaxy says: .*not found/);
});

test('a collection comes from git', { tags: 'live' }, async () => {
  const source = folderWith({
    'galaxy.yml': 'namespace: acme\nname: kit\nversion: 1.0.0\nreadme: R.md\nauthors: []\n',
    'R.md': 'kit',
  });
  commitAll(source, 'v1');
  const role = roleWith({
    'requirements.yml': `collections: [{ name: "git+file://${source}", type: git, version: v1 }]`,
  });
  const { project } = await resolveIn(role, { ansible: referenceAnsible });
  expect(readFileSync(join(collectionOf(project, 'acme.kit'), 'R.md'), 'utf8')).toBe('kit');
});

test.each([
  ['- acme.base', /needs ansible-galaxy/, /--ansible 2\.19/],
  ['- { src: "git+file://SOURCE", version: "3.0", name: other }', /no tag, branch or commit "3.0"/, /version/],
  ['- { src: "git+file://SOURCE", version: --force }', /cannot be a version/, /hyphen/],
  ['- { src: "git+file://SOURCE", name: ../up }', /cannot be a role's name/, /plain name/],
  ['- { src: SOURCE, scm: hg }', /"hg"/, /git/],
  ['- SOURCE/mark', /not a \.tar/, /archive/],
  ['- ./gone', /does not exist/, /relative/],
  ['- http://me:hunter2@127.0.0.1:9/a.tar.gz', /^(?!.*hunter2).*cannot be reached/, /source/],
  ['- { version: 1 }', /names no role/, /name/],
  ['role: []', /Unknown key "role"/, /"roles"/],
  ['collections: [general]', /not the name of a collection/, /namespace\.name/],
])('%s is refused with its line and a fix', async (entry, message, fix) => {
  const role = roleWith({ 'requirements.yml': `---\n${entry.replace('SOURCE', () => repository())}\n` });
  await expect(resolveIn(role)).rejects.toMatchObject({
    message: expect.stringMatching(message),
    fix: expect.stringMatching(fix),
    location: { file: join(role, 'requirements.yml'), line: 2 },
  });
});

test('an archive cannot write outside its folder', async () => {
  const outside = folderWith({});
  for (const entries of [{ '../../escaped': 'x' }, { 'top/out': { link: outside }, 'top/out/escaped': 'x' }]) {
    const role = roleWith({
      'a.tar.gz': await tarball({ ...archived('a'), ...entries }),
      'requirements.yml': '- a.tar.gz',
    });
    await expect(resolveIn(role)).rejects.toThrow(/leads out of the archive/);
  }
  expect([outside, dirname(cachePath('dependencies', 'roles'))].some((dir) => existsSync(join(dir, 'escaped')))).toBe(
    false,
  );
});

test('what is missing is a warning offline, under "try", and for a collection with no Ansible', async () => {
  const { url, requests } = await startGalaxy({});
  const files = { 'requirements.yml': `roles: ["${url}/a.tar.gz"]\ncollections: [acme.tools]` };
  const trying = await resolveIn(roleWith({ ...files, 'scenarios/a.yml': offline('install_dependencies: try') }));
  expect(trying.warnings).toEqual([
    expect.stringMatching(/^a was not.*404/),
    expect.stringMatching(/^acme.tools was not.*no Ansible/),
  ]);
  vi.stubEnv('ROLECALL_OFFLINE', '1');
  expect((await resolveIn(roleWith(files))).warnings).toEqual(
    ['a', 'acme.tools'].map((name) => `${name} was not installed: ROLECALL_OFFLINE is set.`),
  );
  expect(requests).toHaveLength(1);
});
