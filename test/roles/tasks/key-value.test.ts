import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/model/errors.js';
import { parseKeyValues } from '../../../src/roles/tasks/key-value.js';

const PIECES = [...' \n\t="\'\\ax{}%#é', '{{', '}}', '{%', '%}', '{#', '#}', '\\U', '\\x', 'ffffffff', 'chdir=', '😀'];
const texts = fc.oneof(fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30 }), fc.string({ unit: 'binary' }));

test('any text gives pairs or our own error', () => {
  const seen = { pairs: 0, errors: 0 };
  fc.assert(
    fc.property(texts, fc.boolean(), (text, command) => {
      try {
        parseKeyValues(text, { command });
        seen.pairs++;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        seen.errors++;
      }
    }),
    { seed: 7, numRuns: 5000 },
  );
  expect(Math.min(seen.pairs, seen.errors)).toBeGreaterThan(500);
});

test('quoted pairs come back as they were written', () => {
  const pairs = fc.dictionary(fc.stringMatching(/^[a-z]{1,5}$/), fc.stringMatching(/^[a-z =']{0,8}$/));
  fc.assert(
    fc.property(pairs, (given) => {
      const text = Object.entries(given).map(([key, value]) => `${key}="${value}"`);
      expect([...parseKeyValues(text.join(' '))]).toEqual(Object.entries(given));
    }),
    { seed: 7, numRuns: 500 },
  );
});

test('a command keeps its spacing, quotes and other assignments', () => {
  expect(Object.fromEntries(parseKeyValues('A=1  echo "x\\ty"\n  done chdir={{ a | b }}', { command: true }))).toEqual({
    _raw_params: 'A=1  echo "x\\ty"\n  done',
    chdir: '{{ a | b }}',
  });
});

test('an escape that Ansible crashes on, or that names a character, is refused', () => {
  expect(() => parseKeyValues('a=\\Uffffffff')).toThrow('The escape \\Uffffffff is no Unicode character.');
  expect(() => parseKeyValues('a=\\N{COMMA}')).toThrow('The escape \\N{COMMA} is not supported');
});
