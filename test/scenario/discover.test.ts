import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { discover } from '../../src/scenario/discover.js';
import { mistakeOf, writeTree } from './tree.js';

function found(files: string[], paths: string[] = [], texts = {}) {
  const root = writeTree({ ...Object.fromEntries(files.map((file) => [file, ''])), ...texts });
  return discover(paths, root).map(({ kind, path }) => `${kind} ${relative(root, path)}`.trim());
}

const ROLE = 'tasks/main.yml';
const MOLECULE = 'molecule/default/molecule.yml';

test('scenario files come before Molecule, and Molecule before the bare role', () => {
  const scenarios = ['b.yaml', 'a.yml', '.a.yml', 'requirements.yml', 'roles/r/tasks/main.yml'].map(
    (name) => `scenarios/${name}`,
  );
  expect(found([ROLE, MOLECULE, ...scenarios])).toEqual(['file scenarios/a.yml', 'file scenarios/b.yaml']);
  expect(found([ROLE, MOLECULE, 'molecule/shared/converge.yml'])).toEqual([`molecule ${MOLECULE}`]);
  expect(found(['extensions/molecule/web/tls/molecule.yml'])).toEqual([
    'molecule extensions/molecule/web/tls/molecule.yml',
  ]);
  expect(found([ROLE, '.travis.yml', 'galaxy.yml'])).toEqual(['role']);
});

test('paths may be files, roles and folders of scenarios, each taken once', () => {
  const files = [`a/${ROLE}`, `b/${MOLECULE}`, 'c/one.yml', 'c/two.yml'];
  expect(found(files, ['c/two.yml', 'a', 'b', 'b/molecule/default', `b/${MOLECULE}`, 'c'])).toEqual([
    'file c/two.yml',
    'role a',
    `molecule b/${MOLECULE}`,
    'file c/one.yml',
  ]);
});

test('finding nothing is an error', () => {
  expect(mistakeOf(() => found(['site.yml']))).toMatch(/^Found nothing to run/);
  expect(mistakeOf(() => found(['docs/a.md'], ['docs']))).toMatch(/^Found nothing to run in "docs"/);
  expect(mistakeOf(() => found(['scenarios/web.yml'], ['scenario/wbe.yml']))).toMatch(
    /Did you mean "scenarios\/web.yml"/,
  );
  expect(mistakeOf(() => found(['scenarios/web.yml'], ['web']))).toMatch(/Did you mean "scenarios\/web.yml"/);
});

const SCENARIO = 'targets: [debian]';

test('where the usual places are empty, every scenario below is found', () => {
  const scenarios = [
    'automation/extensions/molecule/a/b/molecule.yml',
    `automation/roles/db/${MOLECULE}`,
    `roles/engine/crio/${MOLECULE}`,
    `tests/integration/${MOLECULE}`,
  ];
  const others = [
    'molecule.yml',
    '.github/workflows/molecule.yml',
    'roles/bare/tasks/main.yml',
    `roles/web/${MOLECULE}`,
    `roles/web/scenarios/roles/fixture/${MOLECULE}`,
    `tests/integration/molecule/default/roles/fixture/${MOLECULE}`,
  ];
  const texts = { 'roles/web/scenarios/a.yml': SCENARIO, 'load/scenarios/a.yml': 'users: 5', 'codecov.yml': 'a: 1' };
  const expected = scenarios.map((path) => `molecule ${path}`).toSpliced(3, 0, 'file roles/web/scenarios/a.yml');
  expect(found([...scenarios, ...others], [], texts)).toEqual(expected);
  expect(found([...scenarios, ...others], ['.'], texts)).toEqual(expected);
  expect(found([...scenarios, ...others], ['roles'], texts)).toEqual(expected.slice(2, 4));
});

test('a role is searched in its tests alone', () => {
  expect(found([ROLE, `tests/${MOLECULE}`, `examples/${MOLECULE}`])).toEqual([`molecule tests/${MOLECULE}`]);
  expect(found([ROLE, `examples/${MOLECULE}`])).toEqual(['role']);
});

test('the search leaves out what git ignores and what is installed', () => {
  const kept = ['roles/mine', 'roles/old/kept', 'src/ansible_collections/my/own'];
  const left = [
    'build/a',
    'roles/geerlingguy.php',
    'roles/old/gone',
    'roles/galaxy',
    'roles/module',
    'deps/ns/c/roles/a',
  ];
  const files = [...kept, ...left, 'node_modules/a', '.ansible/roles/a', 'env/a'].map((dir) => `${dir}/${MOLECULE}`);
  const marks = {
    '.git/HEAD': '',
    '.gitignore': '/build/\r\ngeerlingguy.*\r\n',
    'roles/old/.gitignore': '/*\n!/kept\n',
    'roles/galaxy/meta/.galaxy_install_info': '',
    'roles/module/.git': 'gitdir: ../../.git/modules/module',
    'deps/ns/c/MANIFEST.json': '',
    'env/pyvenv.cfg': '',
  };
  const expected = kept.map((dir) => `molecule ${dir}/${MOLECULE}`);
  expect(found(files, [], marks)).toEqual(expected);
  expect(found(files, ['roles'], marks)).toEqual(expected.slice(0, 2));
  expect(found(files, ['build'], marks)).toEqual([`molecule build/a/${MOLECULE}`]);
});

test('a stray molecule.yml hides no scenario', () => {
  for (const paths of [[], ['.'], ['molecule']])
    expect(found([ROLE, 'molecule.yml', 'molecule/molecule.yml', MOLECULE], paths)).toEqual([`molecule ${MOLECULE}`]);
  const below = ['molecule.yml', MOLECULE].map((file) => `molecule/web/${file}`);
  expect(found(below, ['molecule/web'])).toEqual([`molecule molecule/web/${MOLECULE}`]);
});
