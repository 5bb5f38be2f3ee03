import { isJsonObject, type Json } from '../model/json.js';
import { compileRegex } from '../python/regex/index.js';
import { type Expected, flagOf, isMapping, jsonOf, Literal, listOf, textOf } from './expected-value.js';
import type { Field } from './fields.js';
import { inRange, type Ordering, parseRange } from './versions/range.js';

/** A matcher that cannot be used, or could never fail. The caller adds the place. */
export class MatcherError extends Error {}

/** One thing that a matcher asks of a value. */
export interface Clause {
  /** Completes the field's name: `contains "x"`. */
  words: string;
  holds(actual: Json | undefined, ordering: Ordering): boolean;
  /** The whole text that is wanted, for a diff. */
  text?: string;
}

type MatcherRules = Pick<Field, 'role' | 'reading' | 'choices'>;

const MOST_CHARACTERS = 200;

export function show(value: Json, quoteText = false): string {
  const isPlain = typeof value === 'string' && !quoteText && /^[!-~]+$/.test(value);
  const text = isPlain
    ? value
    : JSON.stringify(typeof value === 'string' ? value.slice(0, MOST_CHARACTERS + 1) : value);
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}...` : text;
}

export function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === '\r') end--;
  return text.slice(0, end);
}

function showExpected(expected: Expected, { reading }: MatcherRules): string {
  return expected instanceof Literal ? expected.text : show(jsonOf(expected), reading === 'data');
}

function same(expected: Expected, actual: Json | undefined, rules: MatcherRules): boolean {
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual) || actual.length !== expected.length) return false;
    // Only a document's lists have an order that means something.
    if (rules.reading === 'data') return expected.every((item, index) => same(item, actual[index], rules));
    return (
      expected.every((item) => actual.some((own) => same(item, own, rules))) &&
      actual.every((own) => expected.some((item) => same(item, own, rules)))
    );
  }
  if (isMapping(expected)) {
    if (!isJsonObject(actual) || Object.keys(actual).length !== Object.keys(expected).length) return false;
    return Object.entries(expected).every(([key, item]) => same(item, actual[key], rules));
  }
  if (rules.reading === 'data') return jsonOf(expected) === actual;
  if (typeof actual === 'string') return withoutFinalNewlines(actual) === withoutFinalNewlines(textOf(expected) ?? '');
  return jsonOf(expected) === actual || textOf(expected) === String(actual);
}

function asText(actual: Json | undefined): string[] {
  if (Array.isArray(actual)) return actual.flatMap(asText);
  return typeof actual === 'string' || typeof actual === 'number' ? [String(actual)] : [];
}

function someText(expected: Expected, key: string): string {
  const text = textOf(expected);
  if (!text) throw new MatcherError(`${key} is given no text, so it asserts nothing`);
  return text;
}

function equals(expected: Expected, rules: MatcherRules): Clause {
  if (rules.reading === 'mode') return mode(expected);
  const text = textOf(expected);
  if (rules.choices && !rules.choices.includes(text ?? '')) throw new ChoiceError(text ?? '', rules.choices);
  return {
    words: showExpected(expected, rules),
    holds: (actual) => same(expected, actual, rules),
    ...(text !== undefined && { text }),
  };
}

export class ChoiceError extends MatcherError {
  constructor(
    readonly typed: string,
    readonly choices: string[],
  ) {
    super(`"${typed}" is none of ${choices.join(', ')}`);
  }
}

function mode(expected: Expected): Clause {
  // A variable that was set to 0644 holds the number 420, as it does for Ansible.
  const isNumber = expected instanceof Literal && expected.computed && typeof expected.value === 'number';
  const digits = isNumber ? Number(expected.value).toString(8) : (textOf(expected) ?? '').replace(/^0o/, '');
  if (!/^0*[0-7]{1,4}$/.test(digits))
    throw new MatcherError(`"${textOf(expected)}" is not a mode in octal, such as 0644`);
  const words = digits.slice(-4).padStart(4, '0');
  return { words, holds: (actual) => actual === words };
}

function contains(expected: Expected, rules: MatcherRules): Clause {
  const text = someText(expected, 'contains');
  return {
    words: `contains ${JSON.stringify(text)}`,
    holds(actual) {
      if (Array.isArray(actual)) return actual.some((item) => same(expected, item, rules));
      return isJsonObject(actual) ? Object.hasOwn(actual, text) : asText(actual).some((own) => own.includes(text));
    },
  };
}

function regex(expected: Expected): Clause {
  const source = someText(expected, 'regex');
  const pattern = compileRegex(source, { multiline: true });
  return {
    words: `matches /${source}/`,
    holds: (actual) => asText(actual).some((text) => Boolean(pattern.search(text))),
  };
}

function version(expected: Expected): Clause {
  const words = textOf(expected) ?? '';
  const range = parseRange(words);
  if (!range) throw new MatcherError(`"${words}" is not a version such as 1.6, or a range such as ">=1.6, <2"`);
  return { words, holds: (actual, ordering) => asText(actual).some((text) => inRange(text.trim(), range, ordering)) };
}

function numberOf(value: Json | undefined): number {
  return typeof value === 'number' || (typeof value === 'string' && value.trim() !== '') ? Number(value) : Number.NaN;
}

function between(min: Expected | undefined, max: Expected | undefined, { reading }: MatcherRules): Clause {
  if (reading === 'version') throw new MatcherError('min and max are for numbers; write a range such as ">=1.6, <2"');
  if (reading === 'mode') throw new MatcherError('modes have no order; list those that will do under one_of');
  const [least, most] = [
    min === undefined ? -Infinity : numberOf(jsonOf(min)),
    max === undefined ? Infinity : numberOf(jsonOf(max)),
  ];
  if (!(least <= most)) throw new MatcherError('min and max must be numbers, with min no more than max');
  const words = [min !== undefined && `at least ${least}`, max !== undefined && `at most ${most}`]
    .filter(Boolean)
    .join(' and ');
  return { words, holds: (actual) => numberOf(actual) >= least && numberOf(actual) <= most };
}

function bare(expected: Expected, rules: MatcherRules): Clause {
  if (rules.reading === 'version') return version(expected);
  if (rules.reading === 'contains') return contains(expected, rules);
  const clause = equals(expected, rules);
  if (rules.reading === 'data') return clause;
  return { ...clause, holds: (actual, ordering) => [actual].flat().some((item) => clause.holds(item, ordering)) };
}

function oneOf(expected: Expected, rules: MatcherRules): Clause {
  const choices = listOf(expected).map((choice) => clausesOf(choice, rules));
  if (choices.length === 0) throw new MatcherError('one_of is empty');
  return {
    words: choices.map(wordsOf).join(' or '),
    holds: (actual, ordering) => choices.some((choice) => choice.every((clause) => clause.holds(actual, ordering))),
  };
}

/** A value that is missing does not pass for "something else". */
function negated(clause: Clause): Clause {
  const words = clause.words.replace(
    /^(contains|matches)? ?/,
    (_, verb) => ({ contains: 'does not contain ', matches: 'does not match ' })[verb as string] ?? 'not ',
  );
  return { words, holds: (actual, ordering) => actual !== undefined && !clause.holds(actual, ordering) };
}

function exists(expected: Expected, { role }: MatcherRules): Clause {
  if (role !== 'paths') throw new MatcherError('exists in a matcher is only for paths into JSON or YAML, and headers');
  const present = flagOf(expected);
  return { words: present ? 'exists' : 'does not exist', holds: (actual) => (actual !== undefined) === present };
}

function each(expected: Expected, clause: (item: Expected) => Clause): Clause[] {
  if (listOf(expected).length === 0) throw new MatcherError('an empty list asserts nothing');
  return listOf(expected).map(clause);
}

/** All of them must hold. Throws MatcherError, and the regex compiler's errors. */
export function clausesOf(expected: Expected, rules: MatcherRules): Clause[] {
  if (Array.isArray(expected)) {
    const isOneWord = rules.choices || rules.reading === 'version' || rules.reading === 'mode';
    if (isOneWord) throw new MatcherError('it has one value, not a list; put a choice of values under one_of');
    return each(expected, (item) => contains(item, rules));
  }
  if (!isMapping(expected)) return [bare(expected, rules)];
  const byKey: Record<string, (value: Expected) => Clause | Clause[]> = {
    equals: (value) => equals(value, rules),
    contains: (value) => each(value, (item) => contains(item, rules)),
    regex: (value) => each(value, regex),
    version,
    one_of: (value) => oneOf(value, rules),
    not: (value) =>
      (Array.isArray(value) && rules.choices ? [oneOf(value, rules)] : clausesOf(value, rules)).map(negated),
    exists: (value) => exists(value, rules),
  };
  const clauses = Object.entries(expected).flatMap(([key, value]) => byKey[key]?.(value) ?? []);
  if ('min' in expected || 'max' in expected) clauses.push(between(expected.min, expected.max, rules));
  if (clauses.length === 0) throw new MatcherError('an empty matcher asserts nothing');
  return clauses;
}

function wordsOf(clauses: Clause[]): string {
  return clauses.map((clause) => clause.words).join(' and ');
}
