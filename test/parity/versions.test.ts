import fc from 'fast-check';
import { expect, test } from 'vitest';
import { followsFor } from '../../src/model/follows.js';
import type { JsonObject } from '../../src/model/json.js';
import { asChanges, formatChanges, withChanges } from './runner/changes.js';
import { watchFollows } from './runner/consulted.js';

test('a record is restored from the one before and its changes', () => {
  const key = fc.constantFrom('a', 'b', '0');
  const record = fc.object({ key, values: [fc.constantFrom(null, false, 0, 'x')], maxDepth: 3, maxKeys: 3 });
  fc.assert(
    fc.property(record, record, (...pair) => {
      const [before, after] = JSON.parse(JSON.stringify(pair)) as JsonObject[];
      expect(withChanges(before, JSON.parse(formatChanges(asChanges(before, after))))).toEqual(after);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('changes hold only what differs, and fit no other record', () => {
  const later = asChanges({ same: [1], gone: 1, runs: [{ msg: 'a' }] }, { same: [1], runs: [{ msg: null }] });
  expect(later.changes).toEqual([[['gone']], [['runs', 0, 'msg'], null]]);
  expect(withChanges({ same: [2], gone: 1, runs: [{ msg: 'a' }] }, later)).toBeUndefined();
});

test('a run stands for another version only if that would have given the same answers', () => {
  const watch = watchFollows(followsFor('2.19'));
  watch.follows.has('register-mapping');
  expect([watch.wouldDifferUnder(followsFor('2.20')), watch.wouldDifferUnder(followsFor('2.21'))]).toEqual([
    false,
    true,
  ]);
  expect(watch.follows.release).toMatch(/^2\.19\./);
  expect(watch.wouldDifferUnder(followsFor('2.20'))).toBe(true);
});

test.each(['2.2', '2.18.9', '2.190', '3.0', ''])('%j is not followed', (version) => {
  expect(followsFor(version)).toBeUndefined();
});

test('a release is followed as its version, and keeps its own number', () => {
  expect(followsFor('2.21.0rc1')).toMatchObject({ version: '2.21', release: '2.21.0rc1' });
});
