import { FOLLOWED_VERSIONS } from '../../model/follows.js';
import type { CheckResult, JobResult } from '../../model/results.js';
import { kindsOf } from '../../report/deprecations.js';
import { counted } from '../../report/text.js';

/** What the role's jobs met in its own files. Only `--deprecations fail` makes that a failure. */
export function deprecationsCheck(jobs: JobResult[]): CheckResult {
  const own = jobs.flatMap(({ deprecations = [] }) => deprecations.filter(({ owner }) => owner === 'role'));
  const kinds = kindsOf(own);
  const found =
    kinds.length > 0 ? `${counted(kinds.flat().length, 'use')} of ${counted(kinds.length, 'kind')}` : 'none';
  const ran = jobs.flatMap(
    ({ follows, ansibleVersion }) => follows ?? /^\d+\.\d+/.exec(ansibleVersion ?? '')?.[0] ?? [],
  );
  const versions = [...new Set(ran)].sort();
  const newest = FOLLOWED_VERSIONS.at(-1) ?? '';
  const advice = versions.some((version) => version >= newest)
    ? ''
    : `. Add --ansible ${newest} to see those of the newest`;
  return {
    kind: 'deprecations',
    subject: 'deprecations',
    passed: !own.some(({ failed }) => failed),
    expected: 'none',
    actual: `${found}${versions.length > 0 ? ` under ansible-core ${versions.join(', ')}` : ''}${advice}`,
  };
}
