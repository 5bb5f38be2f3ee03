import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { discover } from '../../src/scenario/discover.js';
import { mistakeOf, writeTree } from './tree.js';

function found(files: string[], paths: string[] = []) {
  const root = writeTree(Object.fromEntries(files.map((file) => [file, ''])));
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
