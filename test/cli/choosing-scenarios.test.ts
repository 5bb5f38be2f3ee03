import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toJson } from '../../src/python/convert.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { rolecall } from '../support/cli.js';
import { DEBIAN_12 } from '../support/images.js';
import { folderWith } from '../support/scenario.js';

const platform = (keys = '') =>
  `driver: { name: docker }\nplatforms: [{ name: a, image: "${DEBIAN_12}", pre_build_image: true, ${keys} }]\n`;
const CONVERGE = '- { hosts: all, gather_facts: false, tasks: [{ debug: { msg: hello } }] }';
const VAGRANT = 'driver: { name: vagrant }\nplatforms: [{ name: a, box: b }]\n';
const scenario = (dir: string, config = platform()) => ({
  [`${dir}/molecule.yml`]: config,
  [`${dir}/converge.yml`]: CONVERGE,
});
const names = async (cwd: string, options = {}, paths = []) =>
  (await loadScenarios(paths, { cwd, ...options })).map(({ name }) => name);

const COLLECTION = {
  'galaxy.yml': '{ namespace: acme, name: site }',
  'roles/one/tasks/main.yml': '[]',
  ...scenario('roles/one/molecule/default'),
  ...scenario('roles/one/molecule/tls'),
  ...scenario('roles/db/server/molecule/default'),
  ...scenario('roles/web/server/molecule/default'),
};

test('names say which role a scenario is of', async () => {
  const cwd = folderWith(COLLECTION);
  const all = ['db/server/default', 'one/default', 'one/tls', 'web/server/default'];
  expect(await names(cwd)).toEqual(all);
  expect(await names(cwd, {}, ['roles'])).toEqual(all);
  expect(await names(cwd, {}, ['roles/one'])).toEqual(['default', 'tls']);
  expect(await names(cwd, {}, ['roles/one', 'roles/db/server'])).toEqual(['one/default', 'one/tls', 'server/default']);
});

test('--scenario-name and --exclude take a name, with or without its role, or a glob', async () => {
  const cwd = folderWith(COLLECTION);
  expect(await names(cwd, { scenarioNames: ['tls', 'db/server/default'] })).toEqual(['one/tls', 'db/server/default']);
  expect(await names(cwd, { scenarioNames: ['default'], exclude: ['*/server/*'] })).toEqual(['one/default']);
  await expect(names(cwd, { scenarioNames: ['one/tsl'] })).rejects.toMatchObject({ fix: 'Did you mean "one/tls"?' });
  await expect(names(cwd, { exclude: ['*'] })).rejects.toThrow(/leaves no scenario/);
});

test("Molecule's flags reach its scenarios in a role that has scenario files too", async () => {
  const cwd = folderWith({
    'tasks/main.yml': '[]',
    'scenarios/own.yml': 'name: Own name\ntargets: [debian]',
    'base.yml': '',
    ...scenario('molecule/old'),
  });
  expect(await names(cwd, { scenarioNames: ['old', 'Own name'] })).toEqual(['old', 'Own name']);
  expect(await names(cwd, { baseConfigs: ['base.yml'] })).toEqual(['old']);
  await expect(names(cwd, { baseConfigs: ['base.yml'] }, ['scenarios'])).rejects.toThrow(/for Molecule scenarios/);
});

const NEEDS_BASE = {
  'molecule/common/base.yml': 'provisioner: { playbooks: { converge: ../common/converge.yml } }',
  'molecule/common/converge.yml': CONVERGE,
  'molecule/default/molecule.yml': platform(),
};

test("a scenario that needs a base config says which, and Molecule's command line gives it", async () => {
  const cwd = folderWith({ ...NEEDS_BASE, ...scenario('molecule/broken', '{') });
  const without = await rolecall(cwd, ['list', '-s', 'default']);
  expect([without.exitCode, without.stderr]).toEqual([
    2,
    expect.stringMatching(/--base-config molecule.common.base.yml/),
  ]);
  const given = await rolecall(cwd, ['-c', 'molecule/common/base.yml', 'list', '-s', 'default']);
  expect(given.all).toMatch(/1 scenario, 1 job$/);
  const all = await rolecall(cwd, ['--base-config=molecule/common/base.yml', 'list', '-s', 'default', '--all']);
  expect([all.exitCode, all.stderr]).toEqual([2, expect.stringMatching(/molecule.broken.molecule.yml:1/)]);
  await expect(names(cwd, { baseConfigs: ['molecule/common/bsae.yml'] })).rejects.toThrow(/no base config/);
  await expect(names(cwd, { envFile: 'broken' })).rejects.toMatchObject({
    fix: expect.stringMatching(/--exclude broken/),
  });
});

test("a scenario that lacks a playbook takes the one base config that the repository's CI names", async () => {
  const workflow = 'steps:\n  - run: molecule -c molecule/common/base.yml test\n';
  const cwd = folderWith({ ...NEEDS_BASE, ...scenario('molecule/whole'), '.github/workflows/ci.yml': workflow });
  expect(await loadScenarios([], { cwd })).toMatchObject([
    { playbook: join(cwd, 'molecule/common/converge.yml'), notes: [{ location: { line: 2 } }] },
    { playbook: join(cwd, 'molecule/whole/converge.yml'), notes: [] },
  ]);
  writeFileSync(join(cwd, 'Makefile'), 'test:\n\tmolecule --base-config molecule/whole/molecule.yml test\n');
  expect(await names(cwd)).toEqual(['whole']);
});

test('base configs merge in order, in place of the usual one, and an env file only fills them in', async () => {
  const vars = (text: string) => `provisioner: { inventory: { host_vars: { a: { ${text} } } } }\n`;
  const cwd = folderWith({
    '.config/molecule/config.yml': vars('usual: 1'),
    '.env.yml': 'FLAG: usual',
    'ci.env.yml': 'PATH: from the file\nFLAG: yes',
    'first.yml': vars('a: 1, b: 1, c: 1'),
    'second.yml': vars('b: 2, path: "$PATH", flag: "$FLAG"'),
    ...scenario('molecule/default', platform() + vars('c: null')),
  });
  const [loaded] = await loadScenarios([], { cwd, baseConfigs: ['first.yml', 'second.yml'], envFile: 'ci.env.yml' });
  expect(toJson(loaded.hosts[0].vars)).toEqual({ a: 1, b: 2, c: null, path: 'from the file', flag: 'True' });
  expect(loaded.env).not.toHaveProperty('FLAG');
});

const MIXED = {
  'tasks/main.yml': '[]',
  ...scenario('molecule/default'),
  ...scenario('molecule/rare', platform('network_mode: host')),
  ...scenario('molecule/unset', 'platforms: [{ name: "$UNSET_NAME", image: base }]'),
  ...scenario('molecule/vm', VAGRANT),
};

test('list gives the reason for each scenario that cannot run here', async () => {
  const { exitCode, stdout } = await rolecall(folderWith(MIXED), ['list']);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/rare\n +molecule.rare.molecule.yml:2: .*\n.*--allow-privileged/);
  expect(stdout).toMatch(/unset\n.*\n +Set UNSET_NAME/);
  expect(stdout).toMatch(/vm\n +molecule.vm.molecule.yml:1: .*vagrant.*\n.*--image/);
  expect(stdout).toMatch(/1 scenario, 1 job, 3 scenarios left out$/);
});

test('it is an error when it was named, under --strict-scenarios, and when none can run', async () => {
  const cwd = folderWith(MIXED);
  await expect(names(cwd, {}, ['molecule/default', 'molecule/vm'])).rejects.toThrow(/vagrant/);
  await expect(names(cwd, { scenarioNames: ['default', 'vm'] })).rejects.toThrow(/vagrant/);
  await expect(names(cwd, { exclude: ['default'] })).rejects.toThrow(/None of the 3.*rare.*unset.*vm/s);
  expect(await names(cwd, { strictScenarios: true, exclude: ['rare', 'unset'], images: ['base'] })).toHaveLength(2);
  const strict = await rolecall(cwd, ['test', '--strict-scenarios']);
  expect([strict.exitCode, strict.stderr]).toEqual([2, expect.stringMatching(/3 scenarios cannot run here.*vagrant/s)]);
});

test('a mistake that Molecule would stop at is never left out', async () => {
  const config = `${platform()}scenario: { test_sequence: [convrege] }`;
  await expect(names(folderWith({ ...MIXED, ...scenario('molecule/typo', config) }))).rejects.toThrow(/convrege/);
});

test('the reports count what was left out, and a job of the matrix keeps its name', { tags: 'live' }, async () => {
  const base = Object.entries(NEEDS_BASE).map(([path, text]) => [`roles/one/${path}`, text]);
  const cwd = folderWith({ ...Object.fromEntries(base), ...scenario('roles/two/molecule/vm', VAGRANT) });
  const flags = ['-c', 'roles/one/molecule/common/base.yml', '--network', 'none'];
  const reporters = ['json=all.json', 'junit=all.xml', 'html=all.html'].flatMap((each) => ['--reporter', each]);
  const run = await rolecall(cwd, ['test', ...flags, ...reporters]);
  expect([run.exitCode, run.stdout]).toEqual([
    0,
    expect.stringMatching(/two.vm\n.*1 passed, 0 failed, 1 scenario left out/s),
  ]);
  const read = (file: string) => readFileSync(join(cwd, file), 'utf8');
  expect(JSON.parse(read('all.json')).cannotRun).toMatchObject([
    { scenario: 'two/vm', scenarioFile: 'roles/two/molecule/vm/molecule.yml', location: { line: 1 } },
  ]);
  expect(read('all.xml')).toMatch(/<testcase name="two.vm".*<skipped\/>/);
  expect(read('all.html')).toMatch(/vagrant driver/);
  expect((await rolecall(cwd, ['merge', 'all.json'])).stdout).toMatch(/1 scenario left out/);

  const matrix = await rolecall(cwd, ['matrix', ...flags]);
  expect(matrix.stderr).toMatch(/two.vm/);
  const [entry] = JSON.parse(matrix.stdout).include;
  expect(entry.scenario).toBe('one/default');
  expect((await rolecall(cwd, ['list', ...entry.args.split(' ')])).stdout).toMatch(/^one\/default\n/);
});
