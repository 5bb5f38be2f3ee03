import { expect, test } from 'vitest';
import { valueAt } from '../../src/checks/documents.js';
import { typedOf } from '../../src/checks/expected-value.js';
import { clausesOf } from '../../src/checks/matcher.js';
import { parseYaml } from '../../src/yaml/load.js';
import { Cursor } from '../../src/yaml/schema/cursor.js';

function clauses(matcher: string, reading: string) {
  const expected = typedOf(Cursor.root(parseYaml(`m: ${matcher}`, { file: 'f' }), 'f').get('m'));
  return clausesOf(expected, { reading, role: reading === 'data' ? 'paths' : 'matcher' });
}

test.each([
  ['equals', 'hello', ['hello', 'hello\n', ['hi', 'hello']], ['hello there', ' hello', [], undefined]],
  ['equals', '1.10', ['1.10'], ['1.1']],
  ['equals', 'yes', ['yes', true], ['true', false]],
  ['equals', '"0"', [0, '0'], [1, '']],
  ['equals', '[a, b]', ['b and a', ['a', 'b', 'c']], ['a', ['ab']]],
  ['equals', '{ equals: [a, b] }', [['b', 'a']], [['a', 'b', 'c'], ['a', 'a'], 'a']],
  ['equals', '{ regex: "^b$" }', ['a\nb\nc'], ['ab', undefined]],
  ['equals', '{ min: 2, max: 10 }', [2, '10'], [1, 11, '', 'many', null, true]],
  ['equals', '{ not: { min: 2, max: 10 } }', [1, 11], [5]],
  ['equals', '{ not: { contains: [a, b] } }', ['c'], ['a', 'b', undefined]],
  ['equals', '{ not: sudo }', [['users']], [['users', 'sudo']]],
  ['equals', '{ one_of: [1, { min: 5 }] }', [1, 6], [2]],
  ['contains', 'must be', ['it must be set'], ['must']],
  ['version', '{ not: 1.6, version: ">1" }', ['1.7'], ['1.6.2', '0.9']],
  ['mode', '{ one_of: [644, "0600", 0o2755] }', ['0644', '0600', '2755'], ['0755', '1204']],
  ['data', '8080', [8080], ['8080', [8080]]],
  ['data', '{ equals: { a: [1, ~] } }', [{ a: [1, null] }], [{ a: [null, 1] }, { a: [1, null], b: 1 }]],
  ['data', '{ contains: a }', [{ a: 1 }, ['a']], [{ b: 'a' }]],
  ['data', '{ exists: false }', [undefined], [null, false]],
])('read as %s, %s', (reading, matcher, fits, misses) => {
  const all = clauses(matcher, reading);
  expect([...fits, ...misses].filter((actual) => all.every((clause) => clause.holds(actual, 'plain')))).toEqual(fits);
});

test.each([
  '{ contains: [] }',
  '{ regex: "" }',
  '{ not: {} }',
  '{ one_of: [] }',
  '{ exists: true }',
  '{ min: 2, max: 1 }',
])('%s is refused', (matcher) => {
  expect(() => clauses(matcher, 'equals')).toThrow(/asserts nothing|empty|only for paths|no more than/);
});

test.each([
  ['a.b[1]', 2],
  ['a.b.0', 1],
  ['a.b[-1]', 2],
  ['a["c.d"]', null],
  ['e.f', 3],
  ['a.b.length', undefined],
  ['a.constructor', undefined],
])('the path %s gives %s', (path, value) => {
  expect(valueAt({ a: { b: [1, 2], 'c.d': null }, 'e.f': 3 }, path)).toBe(value);
});
