import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RolecallError } from '../../../src/model/errors.js';
import { compileRegex, fnmatch, RegexError } from '../../../src/python/regex/index.js';
import { disagreements } from '../../support/python-judge.js';

const JUDGE = new URL('judge.py', import.meta.url);
const SEED = 19;

const words = (list: string) => fc.constantFrom(...list.split(' '));
const joined = (piece: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(piece, { maxLength }).map((pieces) => pieces.join(''));

const atom = words(String.raw`a a b b A é 😀 ſ . \w \W \d \s \S [ab] [^a] [a-z] [\w-] []a] [^\W_] \n \x61 \141 \. -`);
const { pattern } = fc.letrec<{ pattern: string; piece: string; group: string }>((tie) => ({
  pattern: fc.array(joined(tie('piece'), 3), { minLength: 1, maxLength: 2 }).map((options) => options.join('|')),
  group: fc
    .tuple(words('( ( ( (?: (?: (?i: (?-i: (?s: (?m: (?= (?! (?<= (?<! (?> (?P<n> (?(1)'), tie('pattern'))
    .map(([open, body]) => `${open}${body})`),
  piece: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: atom },
    words(String.raw`^ $ \b \B \A \Z \1`),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.oneof(atom, tie('group')), words('* + ? *? +? ?? {2} {,2} {1,2}? {1}'))
        .map((parts) => parts.join('')),
    },
    fc.tuple(atom, words('*+ ++ ?+')).map((parts) => parts.join('')),
  ),
}));

/** Mostly not a pattern at all. */
const scraps = joined(
  fc.oneof(
    words(String.raw`( ) ( ) [ ] { } , 1 0 8 ? * + | \ \ ^ $ - a x u P < > = ! : # (? (?x) (?a) (?i) (?P< (?# i g`),
    fc.constantFrom(' ', '\n'),
  ),
  8,
);
const text = joined(fc.constantFrom(...'aaabbA1 _-\né😀S٣'), 7);

interface Question {
  pattern: string;
  text: string;
  replacement: string;
  ignoreCase: boolean;
  multiline: boolean;
  bytes: boolean;
}

function questions(patterns: fc.Arbitrary<string>, replacement: fc.Arbitrary<string>, numRuns: number): Question[] {
  const seldom = fc.constantFrom(false, false, false, true);
  const question = fc.record({
    pattern: patterns,
    text,
    replacement,
    ignoreCase: seldom,
    multiline: seldom,
    bytes: seldom,
  });
  return fc.sample(question, { seed: SEED, numRuns });
}

function answer(question: Question): unknown {
  const [source = '', subject = '', replacement = ''] = [question.pattern, question.text, question.replacement].map(
    (part) => (question.bytes ? Buffer.from(part).toString('latin1') : part),
  );
  try {
    const regex = compileRegex(source, question);
    const found = [regex.search(subject), regex.match(subject), regex.fullmatch(subject)];
    const groups = found.map((match) => (match ? [match.group(), ...match.groups()] : null));
    return [groups, regex.findAll(subject), regex.split(subject), regex.subn(replacement, subject)];
  } catch (error) {
    if (error instanceof RegexError) return 'rejected';
    throw error;
  }
}

test('generated patterns match as in Python', { tags: 'live' }, () => {
  const asked = questions(pattern, fc.constant(String.raw`<\g<0>>`), 3000);
  expect(asked.filter((question) => answer(question) !== 'rejected').length).toBeGreaterThan(asked.length / 2);
  expect(disagreements(JUDGE, asked, answer)).toEqual([]);
});

test('scraps of syntax are accepted or rejected as in Python', { tags: 'live' }, () => {
  expect(disagreements(JUDGE, questions(scraps, fc.constant('-'), 3000), answer)).toEqual([]);
});

test('replacements expand as in Python', { tags: 'live' }, () => {
  const replacement = joined(words(String.raw`\ \ \ \g< > 0 1 2 4 7 n g b x & $ é`), 6);
  expect(disagreements(JUDGE, questions(fc.constant('(?P<n>a)|(b)'), replacement, 1000), answer)).toEqual([]);
});

test('globs match as in Python', { tags: 'live' }, () => {
  const glob = fc.record({
    glob: fc.constant(true),
    pattern: joined(words('* ? [ [ ] ] ! - a b c ^ \\'), 6),
    text: joined(words('a b c - ] ! / \\'), 3),
  });
  const asked = fc.sample(glob, { seed: SEED, numRuns: 3000 });
  expect(disagreements(JUDGE, asked, (question) => fnmatch(question.text, question.pattern))).toEqual([]);
});

test('any text as a pattern gives a result or an error of ours', () => {
  const anything = fc.tuple(scraps, fc.string({ unit: 'binary', maxLength: 3 }), scraps).map((parts) => parts.join(''));
  const property = fc.property(anything, text, (source, subject) => {
    try {
      return typeof compileRegex(source).sub(source, subject) === 'string';
    } catch (error) {
      return error instanceof RegexError || error instanceof RolecallError;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 2000 });
});
