import { expect, test } from 'vitest';
import { InputError, UnsupportedError } from '../../../src/model/errors.js';
import { compileRegex } from '../../../src/python/regex/index.js';

test('a pattern that backtracks without end is stopped', () => {
  expect(() => compileRegex('(a+)+$').search(`${'a'.repeat(60)}!`)).toThrow(/took more than \d+ seconds/);
});

test('a pattern that piles up choices is stopped', () => {
  expect(() => compileRegex('(?:|a){4000000000}').search('a')).toThrow(/took too much memory/);
});

test('deep nesting is refused', () => {
  expect(() => compileRegex('('.repeat(100_000))).toThrow(InputError);
});

test('long texts and patterns need no deep stack', () => {
  expect(compileRegex('(?:a|b)*c').fullmatch(`${'ab'.repeat(100_000)}c`)?.end).toBe(200_001);
  expect(compileRegex(`${'a|'.repeat(20_000)}b`).fullmatch('b')?.end).toBe(1);
});

test('a character given by name is refused', () => {
  expect(() => compileRegex('\\N{DIGIT ONE}')).toThrow(UnsupportedError);
});
