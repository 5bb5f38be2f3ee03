/** @module-tag live */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { type Plain, toValue } from '../../src/python/convert.js';
import { pyRepr } from '../../src/python/repr.js';
import type { Value } from '../../src/python/values.js';
import { dumpYaml } from '../../src/yaml/dump.js';
import { parseYaml } from '../../src/yaml/load.js';
import { disagreements } from '../support/python-judge.js';
import { EDGE_CASES, FAST_PATH_FILES, ROLE_FILES, withSlip } from './support/samples.js';

const JUDGE = new URL('support/judge.py', import.meta.url);
const SEED = 19;

function read(text: string): string {
  try {
    return pyRepr(parseYaml(text, { file: 'a.yml' }) as Value);
  } catch (error) {
    if (error instanceof InputError && error.location && error.fix) return 'rejected';
    throw error;
  }
}

test('edge cases are read or rejected as by Ansible', () => {
  expect(ROLE_FILES.map(read)).not.toContain('rejected');
  expect(disagreements(JUDGE, [...ROLE_FILES, ...EDGE_CASES], read)).toEqual([]);
});

test('a block of only spaces under a stated indentation is read as by Ansible', () => {
  const bodies = [[4], [2], [1], [5, 0], [0, 5], [5, 3], [5, 0, 6], [5, 2, 0], [2, 5]].map((widths) =>
    widths.map((width) => ' '.repeat(width)).join('\n'),
  );
  const texts = ['|2', '>2', '|-2', '>-4', '|+2', '>2+'].flatMap((header) =>
    bodies.flatMap((body) => [
      `a: ${header}\n${body}\nb: 1\n`,
      `a: ${header}\n${body}`,
      `- a: ${header}\n${body.replace(/^ /gm, '   ')}\n- ${header}\n${body}\n`,
    ]),
  );
  expect(disagreements(JUDGE, texts, read)).toEqual([]);
});

test('files with a slip of the hand are read or rejected as by Ansible', () => {
  const slip = withSlip([...ROLE_FILES, ...FAST_PATH_FILES]);
  expect(disagreements(JUDGE, fc.sample(slip, { seed: SEED, numRuns: 2500 }), read)).toEqual([]);
});

test('generated values are written as by PyYAML', () => {
  const pieces = fc.constantFrom(
    'word',
    'a longer run of words',
    ' ',
    ' ',
    '\n',
    '\n',
    'no',
    '1',
    '---',
    ...'\t:-#"\',[?é😀\u2028\x85\\',
  );
  const text = fc.array(pieces, { maxLength: 9 }).map((parts) => parts.join(''));
  const { value } = fc.letrec<{ value: Plain }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.constantFrom(null, true, -7, 0.5, 1.5e-9, 'k'.repeat(130)),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(text, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const options = fc.record({
    indent: fc.constantFrom(2, 4, 1),
    width: fc.constantFrom(80, 20, -1),
    default_flow_style: fc.constantFrom(null, false, true),
    default_style: fc.constantFrom(undefined, undefined, undefined, '"', "'", '|', '>'),
    explicit_start: fc.boolean(),
    sort_keys: fc.boolean(),
  });
  const asked = fc.sample(fc.record({ value, options }), { seed: SEED, numRuns: 1500 });
  const write = ({ value, options }: (typeof asked)[number]) =>
    dumpYaml(toValue(value), {
      ...options,
      flowStyle: options.default_flow_style,
      scalarStyle: options.default_style,
      explicitStart: options.explicit_start,
      sortKeys: options.sort_keys,
    });
  expect(disagreements(JUDGE, asked, write)).toEqual([]);
});
