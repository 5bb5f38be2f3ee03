import type { CheckResult } from '../../model/results.js';
import type { Cursor } from '../../yaml/schema/cursor.js';

/** What a passing target's own facts say that it is. Its name counts for nothing. */
export interface Proven {
  target: string;
  distribution: string;
  /** Its code name, major version and version. */
  releases: string[];
}

/** Galaxy's platform names that are not a distribution's own. */
const DISTRIBUTIONS: Record<string, RegExp> = {
  el: /^(redhat|centos|rocky|almalinux|oraclelinux)$/,
  genericlinux: /./,
  genericunix: /./,
  rockylinux: /^rocky$/,
  amazonlinux: /^amazon$/,
  opensuse: /^opensuse/,
};

const squeezed = (name: string): string => name.toLowerCase().replaceAll(' ', '');

function isOf(platform: string, { distribution }: Proven): boolean {
  const name = squeezed(platform);
  return Object.hasOwn(DISTRIBUTIONS, name)
    ? DISTRIBUTIONS[name]?.test(squeezed(distribution)) === true
    : name === squeezed(distribution);
}

/** Each claimed platform needs a passing target of one of its listed releases. The others are named. */
export function platformChecks(meta: Cursor | undefined, proven: Proven[], skipped: string[]): CheckResult[] {
  const claims = meta?.get('galaxy_info').get('platforms').items() ?? [];
  return claims.flatMap((claim): CheckResult[] => {
    const subject = claim.get('name').optionalText;
    if (subject === undefined) return [];
    const base = { kind: 'platform', subject, expected: 'a target of this platform passes', location: claim.location };
    if (skipped.map(squeezed).includes(squeezed(subject)))
      return [{ ...base, passed: true, skipped: true, actual: 'skipped' }];
    const listed = claim.get('versions').texts().map(squeezed);
    const releases = listed.some((release) => release === 'all' || release === 'any') ? [] : listed;
    const matches = (one: Proven, release: string): boolean => one.releases.map(squeezed).includes(release);
    const passing = proven.filter(
      (one) => isOf(subject, one) && (releases.length === 0 || releases.some((release) => matches(one, release))),
    );
    const untested = releases.filter((release) => !passing.some((one) => matches(one, release)));
    const tested = [...new Set(passing.map(({ target }) => target))].join(', ');
    const rest = untested.length > 0 ? `not tested: ${untested.join(', ')}` : '';
    const actual = [
      tested ? `passed on ${tested}` : 'none passed',
      rest,
      tested ? '' : 'add a target, drop the claim, or use --skip-platform',
    ];
    return [{ ...base, passed: passing.length > 0, actual: actual.filter(Boolean).join('; ') }];
  });
}
