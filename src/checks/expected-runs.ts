import type { CheckContext, CheckedHost } from './context.js';
import type { Expectation } from './expectation.js';
import { type ExpectedMapping, flagOf, listOf, textOf } from './expected-value.js';
import { SINGLES } from './kinds/index.js';
import { resolveExpectation } from './resolve.js';

export interface ExpectedRuns {
  idempotence: boolean;
  strict: false | { ignore: string[] };
  checkMode: boolean;
}

export interface Applicable {
  host: CheckedHost;
  expectation?: Expectation;
  expected: ExpectedMapping;
}

/** The hosts on which a section about a whole run applies, each with the first of its entries whose `when` holds. */
export async function hostsExpecting(
  section: 'idempotent' | 'check_mode' | 'failure' | 'services_stable_for' | 'survives_reboot',
  context: CheckContext,
): Promise<Applicable[]> {
  const entries = context.expect.entries.filter((entry) => entry.section === section);
  const form = SINGLES[section];
  if (!form || entries.length === 0)
    return section === 'idempotent' ? context.hosts.map((host) => ({ host, expected: {} })) : [];
  const applicable = context.hosts.map(async (host): Promise<Applicable[]> => {
    for (const expectation of entries) {
      const expected = (await resolveExpectation(form, expectation, host))?.expected;
      if (expected) return flagOf(expected.enabled) === false ? [] : [{ host, expectation, expected }];
    }
    return [];
  });
  return (await Promise.all(applicable)).flat();
}

/** Which runs should follow converge. None does when a failure is expected. */
export async function expectedRuns(context: CheckContext): Promise<ExpectedRuns> {
  if ((await hostsExpecting('failure', context)).length > 0)
    return { idempotence: false, strict: false, checkMode: false };
  const idempotent = await hostsExpecting('idempotent', context);
  const strict = idempotent.filter(({ expected }) => flagOf(expected.strict) ?? 'ignore' in expected);
  const ignore = strict.flatMap(({ expected }) => listOf(expected.ignore).flatMap((path) => textOf(path) ?? []));
  return {
    idempotence: idempotent.length > 0,
    strict: strict.length > 0 && { ignore: [...new Set(ignore)] },
    checkMode: (await hostsExpecting('check_mode', context)).length > 0,
  };
}
