import { expect, test } from 'vitest';
import { followsFor } from '../../../src/model/follows.js';
import { isDiscovered, missedPython } from '../../../src/roles/settings/target-python.js';

test.each([
  ['2.19', ['3.8', undefined, undefined], ['python3.8', 'python3']],
  ['2.20', ['3.9', '3.9', undefined], ['python3.14', 'python3']],
  ['2.22', ['3.9', '3.9', undefined], ['python3.15', 'python3.14', 'python3']],
] as const)('%s has its own Pythons on a target', (version, missed, discovered) => {
  const follows = followsFor(version);
  expect([7, 8, 9].map((minor) => missedPython([3, minor, 0], follows))).toEqual(missed);
  const names = ['python3.15', 'python3.14', 'python3.8', 'python3'];
  expect(names.filter((name) => isDiscovered(name, follows))).toEqual(discovered);
});
