import { setTimeout as sleep } from 'node:timers/promises';
import { BecomeError, HostError } from '../host/host.js';
import { InputError } from '../model/errors.js';
import type { CheckResult } from '../model/results.js';
import { milliseconds } from '../yaml/schema/parts.js';
import { assertionsOf } from './assertions.js';
import { type CheckContext, type CheckedHost, hostLabel, ranNoLogTask } from './context.js';
import type { Expectation } from './expectation.js';
import { type ExpectedMapping, flagOf, holdsVault, needsNoTemplating, textOf } from './expected-value.js';
import type { Kind, Observation, Probe } from './kind.js';
import { formOf } from './kinds/index.js';
import { assertedFields } from './read-expectations.js';
import { resolveExpectation } from './resolve.js';
import { type Secrecy, verdictOf } from './verdict.js';

const RETRY_MS = 200;

/** Checks, on each host, all that is not about one run's success. */
export async function checkExpectations(context: CheckContext): Promise<CheckResult[]> {
  // Taken first, so that what the checks themselves ask for is not counted as the role's.
  const wantsRequests = context.expect.entries.some(({ section }) => section === 'requests');
  const requests = wantsRequests ? [...(await context.requests())] : [];
  const frozen = { ...context, requests: async () => requests };
  return (await Promise.all(context.hosts.map((host) => checkHost(host, frozen)))).flat();
}

/** In the scenario's order, since a command may change what the next one sees. */
async function checkHost(host: CheckedHost, context: CheckContext): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const expectation of context.expect.entries) {
    const kind = formOf(expectation.section);
    if (!kind || !('observe' in kind)) continue;
    const result = await checkOne(kind, expectation, host, context);
    results.push({ kind: kind.kind, ...result, ...hostLabel(context, host.name), location: expectation.location });
  }
  return results;
}

async function checkOne(
  kind: Kind,
  expectation: Expectation,
  checked: CheckedHost,
  context: CheckContext,
): Promise<Omit<CheckResult, 'kind'>> {
  const typedSubject = expectation.subject || 'converge';
  const resolved = await resolveExpectation(kind, expectation, checked);
  if (!resolved)
    return { subject: typedSubject, passed: true, skipped: true, expected: '', actual: 'its when is false' };
  const present = wantsPresence(kind, resolved.expected);
  const expected = present ? { ...kind.defaults, ...resolved.expected } : resolved.expected;
  const secrecy = secrecyOf(kind, expectation, expected, context);
  const subject = (secrecy.subject ? '' : resolved.subject) || typedSubject;
  const assertions = present ? assertionsOf(kind, expectation, expected, secrecy.everything) : [];
  const probe: Probe = {
    subject: resolved.subject,
    expected,
    host: checked.host.view({ signal: context.signal }),
    hostName: checked.name,
    context,
    templar: () => checked.templar(),
  };
  const within = textOf(expected.within);
  const deadline = Date.now() + milliseconds(within ?? '0');
  for (;;) {
    const seen = await observe(kind, probe, expectation);
    const verdict = verdictOf({ form: kind, subject, present, assertions, secrecy }, seen);
    if (verdict.passed || within === undefined) return { subject, ...verdict };
    if (!(Date.now() < deadline)) return { subject, ...verdict, expected: `${verdict.expected} within ${within}` };
    await sleep(RETRY_MS);
    context.signal.throwIfAborted();
  }
}

function wantsPresence(kind: Kind, expected: ExpectedMapping): boolean {
  if (kind.presence === undefined) return true;
  const countsNone = assertedFields(kind, expected).join() === 'count' && textOf(expected.count) === '0';
  return flagOf(expected[kind.presence]) ?? !countsNone;
}

async function observe(kind: Kind, probe: Probe, { location }: Expectation): Promise<Observation> {
  try {
    return await kind.observe(probe);
  } catch (error) {
    if (error instanceof HostError || error instanceof BecomeError)
      return { problem: `could not look: ${error.message}` };
    if (error instanceof InputError) error.location ??= location;
    throw error;
  }
}

function secrecyOf(
  kind: Kind,
  { fields }: Expectation,
  expected: ExpectedMapping,
  context: CheckContext,
): Secrecy & { subject: boolean; everything: boolean } {
  const asked = flagOf(expected.no_log);
  const everything = asked ?? holdsVault(fields);
  // The results of tasks come censored already.
  const isFromTarget = kind.kind !== 'task' && kind.kind !== 'block';
  const freeText = everything || (asked === undefined && isFromTarget && ranNoLogTask(context.runs));
  const holdsFreeText = Object.values(kind.fields).some((field) => field.mayHoldSecret);
  return {
    everything,
    subject: everything || (freeText && ['command', 'http', 'request'].includes(kind.kind)),
    expected: ({ name, field }) =>
      everything || (freeText && Boolean(field.mayHoldSecret) && !needsNoTemplating(fields[name] ?? '')),
    actual: ({ field }) => everything || (freeText && Boolean(field.mayHoldSecret)),
    evidence: everything || (freeText && holdsFreeText),
  };
}
