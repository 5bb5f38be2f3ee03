import { compileRegex } from '../jinja/regex/index.js';
import { isJsonObject, type Json } from '../json.js';
import type { Field } from './fields.js';
import { inRange, type Ordering, parseRange } from './versions/range.js';
import { flagOf, isMapping, jsonOf, Literal, listOf, textOf, type Wanted } from './wanted.js';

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

function showWanted(wanted: Wanted, { reading }: MatcherRules): string {
  return wanted instanceof Literal ? wanted.text : show(jsonOf(wanted), reading === 'data');
}

function same(wanted: Wanted, actual: Json | undefined, rules: MatcherRules): boolean {
  if (Array.isArray(wanted)) {
    if (!Array.isArray(actual) || actual.length !== wanted.length) return false;
    // Only a document's lists have an order that means something.
    if (rules.reading === 'data') return wanted.every((item, index) => same(item, actual[index], rules));
    return (
      wanted.every((item) => actual.some((own) => same(item, own, rules))) &&
      actual.every((own) => wanted.some((item) => same(item, own, rules)))
    );
  }
  if (isMapping(wanted)) {
    if (!isJsonObject(actual) || Object.keys(actual).length !== Object.keys(wanted).length) return false;
    return Object.entries(wanted).every(([key, item]) => same(item, actual[key], rules));
  }
  if (rules.reading === 'data') return jsonOf(wanted) === actual;
  if (typeof actual === 'string') return withoutFinalNewlines(actual) === withoutFinalNewlines(textOf(wanted) ?? '');
  return jsonOf(wanted) === actual || textOf(wanted) === String(actual);
}

function asText(actual: Json | undefined): string[] {
  if (Array.isArray(actual)) return actual.flatMap(asText);
  return typeof actual === 'string' || typeof actual === 'number' ? [String(actual)] : [];
}

function someText(wanted: Wanted, key: string): string {
  const text = textOf(wanted);
  if (!text) throw new MatcherError(`${key} is given no text, so it asserts nothing`);
  return text;
}

function equals(wanted: Wanted, rules: MatcherRules): Clause {
  if (rules.reading === 'mode') return mode(wanted);
  const text = textOf(wanted);
  if (rules.choices && !rules.choices.includes(text ?? '')) throw new ChoiceError(text ?? '', rules.choices);
  return {
    words: showWanted(wanted, rules),
    holds: (actual) => same(wanted, actual, rules),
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

function mode(wanted: Wanted): Clause {
  // A variable that was set to 0644 holds the number 420, as it does for Ansible.
  const isNumber = wanted instanceof Literal && wanted.computed && typeof wanted.value === 'number';
  const digits = isNumber ? Number(wanted.value).toString(8) : (textOf(wanted) ?? '').replace(/^0o/, '');
  if (!/^0*[0-7]{1,4}$/.test(digits))
    throw new MatcherError(`"${textOf(wanted)}" is not a mode in octal, such as 0644`);
  const words = digits.slice(-4).padStart(4, '0');
  return { words, holds: (actual) => actual === words };
}

function contains(wanted: Wanted, rules: MatcherRules): Clause {
  const text = someText(wanted, 'contains');
  return {
    words: `contains ${JSON.stringify(text)}`,
    holds(actual) {
      if (Array.isArray(actual)) return actual.some((item) => same(wanted, item, rules));
      return isJsonObject(actual) ? Object.hasOwn(actual, text) : asText(actual).some((own) => own.includes(text));
    },
  };
}

function regex(wanted: Wanted): Clause {
  const source = someText(wanted, 'regex');
  const pattern = compileRegex(source, { multiline: true });
  return {
    words: `matches /${source}/`,
    holds: (actual) => asText(actual).some((text) => Boolean(pattern.search(text))),
  };
}

function version(wanted: Wanted): Clause {
  const words = textOf(wanted) ?? '';
  const range = parseRange(words);
  if (!range) throw new MatcherError(`"${words}" is not a version such as 1.6, or a range such as ">=1.6, <2"`);
  return { words, holds: (actual, ordering) => asText(actual).some((text) => inRange(text.trim(), range, ordering)) };
}

function numberOf(value: Json | undefined): number {
  return typeof value === 'number' || (typeof value === 'string' && value.trim() !== '') ? Number(value) : Number.NaN;
}

function between(min: Wanted | undefined, max: Wanted | undefined, { reading }: MatcherRules): Clause {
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

function bare(wanted: Wanted, rules: MatcherRules): Clause {
  if (rules.reading === 'version') return version(wanted);
  if (rules.reading === 'contains') return contains(wanted, rules);
  const clause = equals(wanted, rules);
  if (rules.reading === 'data') return clause;
  return { ...clause, holds: (actual, ordering) => [actual].flat().some((item) => clause.holds(item, ordering)) };
}

function oneOf(wanted: Wanted, rules: MatcherRules): Clause {
  const choices = listOf(wanted).map((choice) => clausesOf(choice, rules));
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

function exists(wanted: Wanted, { role }: MatcherRules): Clause {
  if (role !== 'paths') throw new MatcherError('exists in a matcher is only for paths into JSON or YAML, and headers');
  const present = flagOf(wanted);
  return { words: present ? 'exists' : 'does not exist', holds: (actual) => (actual !== undefined) === present };
}

function each(wanted: Wanted, clause: (item: Wanted) => Clause): Clause[] {
  if (listOf(wanted).length === 0) throw new MatcherError('an empty list asserts nothing');
  return listOf(wanted).map(clause);
}

/** All of them must hold. Throws MatcherError, and the regex compiler's errors. */
export function clausesOf(wanted: Wanted, rules: MatcherRules): Clause[] {
  if (Array.isArray(wanted)) {
    const isOneWord = rules.choices || rules.reading === 'version' || rules.reading === 'mode';
    if (isOneWord) throw new MatcherError('it has one value, not a list; put a choice of values under one_of');
    return each(wanted, (item) => contains(item, rules));
  }
  if (!isMapping(wanted)) return [bare(wanted, rules)];
  const byKey: Record<string, (value: Wanted) => Clause | Clause[]> = {
    equals: (value) => equals(value, rules),
    contains: (value) => each(value, (item) => contains(item, rules)),
    regex: (value) => each(value, regex),
    version,
    one_of: (value) => oneOf(value, rules),
    not: (value) =>
      (Array.isArray(value) && rules.choices ? [oneOf(value, rules)] : clausesOf(value, rules)).map(negated),
    exists: (value) => exists(value, rules),
  };
  const clauses = Object.entries(wanted).flatMap(([key, value]) => byKey[key]?.(value) ?? []);
  if ('min' in wanted || 'max' in wanted) clauses.push(between(wanted.min, wanted.max, rules));
  if (clauses.length === 0) throw new MatcherError('an empty matcher asserts nothing');
  return clauses;
}

export function wordsOf(clauses: Clause[]): string {
  return clauses.map((clause) => clause.words).join(' and ');
}
