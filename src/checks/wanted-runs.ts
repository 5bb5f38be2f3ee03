import type { CheckContext, CheckedHost } from './context.js';
import type { Expectation } from './expectations.js';
import { SINGLES } from './kinds/index.js';
import { resolveExpectation } from './resolve.js';
import { flagOf, listOf, textOf, type WantedMapping } from './wanted.js';

export interface WantedRuns {
  idempotence: boolean;
  strict: false | { ignore: string[] };
  checkMode: boolean;
}

export interface Applicable {
  host: CheckedHost;
  expectation?: Expectation;
  wanted: WantedMapping;
}

/** The hosts on which a section about a whole run applies, each with the first of its entries whose `when` holds. */
export async function hostsExpecting(
  section: 'idempotent' | 'check_mode' | 'failure',
  context: CheckContext,
): Promise<Applicable[]> {
  const entries = context.expect.entries.filter((entry) => entry.section === section);
  const form = SINGLES[section];
  if (!form || entries.length === 0)
    return section === 'idempotent' ? context.hosts.map((host) => ({ host, wanted: {} })) : [];
  const applicable = context.hosts.map(async (host): Promise<Applicable[]> => {
    for (const expectation of entries) {
      const wanted = (await resolveExpectation(form, expectation, host))?.wanted;
      if (wanted) return flagOf(wanted.enabled) === false ? [] : [{ host, expectation, wanted }];
    }
    return [];
  });
  return (await Promise.all(applicable)).flat();
}

/** Which runs should follow converge. None does when a failure is expected. */
export async function wantedRuns(context: CheckContext): Promise<WantedRuns> {
  if ((await hostsExpecting('failure', context)).length > 0)
    return { idempotence: false, strict: false, checkMode: false };
  const idempotent = await hostsExpecting('idempotent', context);
  const strict = idempotent.filter(({ wanted }) => flagOf(wanted.strict) ?? 'ignore' in wanted);
  const ignore = strict.flatMap(({ wanted }) => listOf(wanted.ignore).flatMap((path) => textOf(path) ?? []));
  return {
    idempotence: idempotent.length > 0,
    strict: strict.length > 0 && { ignore: [...new Set(ignore)] },
    checkMode: (await hostsExpecting('check_mode', context)).length > 0,
  };
}
