import type { Json } from '../model/json.js';
import type { CheckResult, Evidence } from '../model/results.js';
import { type Assertion, flagWords } from './assertions.js';
import { tail } from './evidence.js';
import { type Form, type Observation, Unavailable, type Values } from './kind.js';
import { show, withoutFinalNewlines } from './matcher.js';
import type { Ordering } from './versions/range.js';

export type Verdict = Pick<CheckResult, 'passed' | 'expected' | 'actual' | 'evidence'>;

/** What must stay out of a result. */
export interface Secrecy {
  expected(assertion: Assertion): boolean;
  actual(assertion: Assertion): boolean;
  evidence: boolean;
}

export interface Question {
  form: Form;
  subject: string;
  /** Whether the subject should be there. */
  present: boolean;
  assertions: Assertion[];
  secrecy: Secrecy;
}

const HIDDEN = '(hidden by no_log)';

const WITHHELD: Evidence = {
  title: 'Text from the target is hidden by no_log',
  text: 'To see it, set no_log: false on this expectation.',
};

function joined(parts: string[]): string {
  return [...new Set(parts)].join(', ');
}

function expectedWords({ form, present, secrecy }: Question, assertions: Assertion[]): string {
  if (assertions.length === 0) return flagWords(form.presence ?? 'exists', present);
  return joined(
    assertions.map((assertion) =>
      `${assertion.label} ${assertion.label && secrecy.expected(assertion) ? HIDDEN : assertion.clause.words}`.trim(),
    ),
  );
}

function actualWords(assertion: Assertion, values: Values, secrecy: Secrecy): string {
  const value = assertion.valueIn(values);
  const label = assertion.label || assertion.name;
  if (value instanceof Unavailable) return `${label}: ${value.reason}`;
  if (value === undefined) return `${label} does not exist`;
  if (assertion.field.role === 'flag') return flagWords(assertion.name, value === true);
  if (secrecy.actual(assertion)) return `${label} ${HIDDEN}`;
  const isData = assertion.field.reading === 'data';
  return `${label} ${show(typeof value === 'string' && !isData ? withoutFinalNewlines(value) : value, isData)}`;
}

function fails(assertion: Assertion, values: Values, ordering: Ordering): boolean {
  const value = assertion.valueIn(values);
  return value instanceof Unavailable || !assertion.clause.holds(value, ordering);
}

/** A text of several lines does not fit into `actual`: it is shown as a diff, or by its end. */
function textEvidence({ subject, secrecy }: Question, failed: Assertion[], values: Values): Evidence[] {
  const byLabel = new Map<string, Evidence>();
  for (const assertion of failed) {
    const value: Json | Unavailable | undefined = assertion.valueIn(values);
    if (typeof value !== 'string' || secrecy.actual(assertion) || secrecy.expected(assertion)) continue;
    const expected = assertion.clause.text;
    if (![value, expected ?? ''].some((text) => withoutFinalNewlines(text).includes('\n'))) continue;
    const ended = (text: string): string => `${withoutFinalNewlines(text)}\n`;
    byLabel.set(
      assertion.label,
      expected === undefined || value.length > 200_000
        ? { title: `Its ${assertion.label}`, text: tail(value.trimEnd()) }
        : {
            title: `Its ${assertion.label}, from expected to actual`,
            diffs: [{ path: subject, before: ended(expected), after: ended(value) }],
          },
    );
  }
  return [...byLabel.values()];
}

export function verdictOf(question: Question, seen: Observation): Verdict {
  const { form, present, assertions, secrecy } = question;
  const expected = expectedWords(question, assertions);
  const failure = (words: string, actual: string, more: Evidence[] = []): Verdict => {
    const own = secrecy.evidence && !('absent' in seen) ? [WITHHELD] : (seen.evidence ?? []);
    const evidence = [...more.filter(({ text }) => !own.some((other) => text && other.text?.includes(text))), ...own];
    return { passed: false, expected: words, actual, ...(evidence.length > 0 && { evidence }) };
  };
  if ('problem' in seen) return failure(expected, seen.problem);
  if ('absent' in seen)
    return present ? failure(expected, seen.absent) : { passed: true, expected, actual: seen.absent };
  const there = flagWords(form.presence ?? 'exists', true);
  if (!present) return failure(expected, there);
  const ordering = ('ordering' in seen && seen.ordering) || 'plain';
  const [nearest] = ('values' in seen ? [seen.values] : seen.candidates)
    .map((values) => ({ values, failed: assertions.filter((assertion) => fails(assertion, values, ordering)) }))
    .sort((a, b) => a.failed.length - b.failed.length);
  if (!nearest) return failure(expected, 'nothing');
  const { values, failed } = nearest;
  const actual = (about: Assertion[]): string =>
    joined(about.map((assertion) => actualWords(assertion, values, secrecy))) || there;
  if (failed.length === 0) return { passed: true, expected, actual: actual(assertions) };
  return failure(expectedWords(question, failed), actual(failed), textEvidence(question, failed, values));
}
