/** @module-tag live */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messageOf } from '../../src/model/errors.js';
import { quoteShellWord, splitShellWords } from '../../src/python/shell-words.js';
import { disagreements } from '../support/python-judge.js';

function answer(line: string): unknown {
  try {
    return [splitShellWords(line), splitShellWords(line, { comments: true }), quoteShellWord(line)];
  } catch (error) {
    return messageOf(error);
  }
}

test('lines are split and quoted as by shlex', () => {
  const line = fc.string({ unit: fc.constantFrom(...'aa  \n\t\'"\\#$=é'), maxLength: 9 });
  const lines = fc.sample(line, { seed: 19, numRuns: 3000 });
  expect(disagreements(new URL('shell-words-judge.py', import.meta.url), lines, answer)).toEqual([]);
});
