import type { Json } from '../json.js';
import type { CheckResult, Evidence } from '../results.js';
import { type Demand, flagWords } from './demands.js';
import { tail } from './evidence.js';
import { type Form, type Observation, Unavailable, type Values } from './kind.js';
import { show, withoutFinalNewlines } from './matcher.js';
import type { Ordering } from './versions/range.js';

export type Verdict = Pick<CheckResult, 'passed' | 'expected' | 'actual' | 'evidence'>;

/** What must stay out of a result. */
export interface Secrecy {
  expected(demand: Demand): boolean;
  actual(demand: Demand): boolean;
  evidence: boolean;
}

export interface Question {
  form: Form;
  subject: string;
  /** Whether the subject should be there. */
  present: boolean;
  demands: Demand[];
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

function expectedWords({ form, present, secrecy }: Question, demands: Demand[]): string {
  if (demands.length === 0) return flagWords(form.presence ?? 'exists', present);
  return joined(
    demands.map((demand) =>
      `${demand.label} ${demand.label && secrecy.expected(demand) ? HIDDEN : demand.clause.words}`.trim(),
    ),
  );
}

function actualWords(demand: Demand, values: Values, secrecy: Secrecy): string {
  const value = demand.valueIn(values);
  const label = demand.label || demand.name;
  if (value instanceof Unavailable) return `${label}: ${value.reason}`;
  if (value === undefined) return `${label} does not exist`;
  if (demand.field.role === 'flag') return flagWords(demand.name, value === true);
  if (secrecy.actual(demand)) return `${label} ${HIDDEN}`;
  const isData = demand.field.reading === 'data';
  return `${label} ${show(typeof value === 'string' && !isData ? withoutFinalNewlines(value) : value, isData)}`;
}

function fails(demand: Demand, values: Values, ordering: Ordering): boolean {
  const value = demand.valueIn(values);
  return value instanceof Unavailable || !demand.clause.holds(value, ordering);
}

/** A text of several lines does not fit into `actual`: it is shown as a diff, or by its end. */
function textEvidence({ subject, secrecy }: Question, failed: Demand[], values: Values): Evidence[] {
  const byLabel = new Map<string, Evidence>();
  for (const demand of failed) {
    const value: Json | Unavailable | undefined = demand.valueIn(values);
    if (typeof value !== 'string' || secrecy.actual(demand) || secrecy.expected(demand)) continue;
    const wanted = demand.clause.text;
    if (![value, wanted ?? ''].some((text) => withoutFinalNewlines(text).includes('\n'))) continue;
    const ended = (text: string): string => `${withoutFinalNewlines(text)}\n`;
    byLabel.set(
      demand.label,
      wanted === undefined || value.length > 200_000
        ? { title: `Its ${demand.label}`, text: tail(value.trimEnd()) }
        : {
            title: `Its ${demand.label}, from expected to actual`,
            diffs: [{ path: subject, before: ended(wanted), after: ended(value) }],
          },
    );
  }
  return [...byLabel.values()];
}

export function verdictOf(question: Question, seen: Observation): Verdict {
  const { form, present, demands, secrecy } = question;
  const expected = expectedWords(question, demands);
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
    .map((values) => ({ values, failed: demands.filter((demand) => fails(demand, values, ordering)) }))
    .sort((a, b) => a.failed.length - b.failed.length);
  if (!nearest) return failure(expected, 'nothing');
  const { values, failed } = nearest;
  const actual = (about: Demand[]): string =>
    joined(about.map((demand) => actualWords(demand, values, secrecy))) || there;
  if (failed.length === 0) return { passed: true, expected, actual: actual(demands) };
  return failure(expectedWords(question, failed), actual(failed), textEvidence(question, failed, values));
}
