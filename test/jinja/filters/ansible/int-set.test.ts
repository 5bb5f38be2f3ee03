/** @module-tag live */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IntSet } from '../../../../src/jinja/filters/ansible/int-set.js';
import { disagreements } from '../../../support/python-judge.js';

function answer([left, right]: [number[], number[]]): number[][] {
  const [a, b] = [new IntSet(left), new IntSet(right)];
  return [a.union(b), a.intersection(b), a.difference(b), a.symmetricDifference(b)].map((set) => set.items());
}

test("sets of integers come out in Python's order", () => {
  const list = fc.array(fc.oneof(fc.integer({ min: -3, max: 70 }), fc.nat(65_535)), { maxLength: 40, size: 'max' });
  const pairs = fc.sample(fc.tuple(list, list), { seed: 19, numRuns: 600 });
  expect(disagreements(new URL('int-set-judge.py', import.meta.url), pairs, answer)).toEqual([]);
});
