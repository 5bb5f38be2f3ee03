import { relative } from 'node:path';
import type { Deprecation } from '../../model/deprecations.js';
import type { CheckResult } from '../../model/results.js';

/** Ansible tells of a plugin's own deprecation wherever it first loads the plugin, so its place is not compared. */
function keyOf({ kind, subject, message, removedIn, location }: Deprecation): string {
  return JSON.stringify([message, removedIn, kind === 'other' ? [] : [subject, location?.file, location?.line]]);
}

/** Whether the two executors report the same deprecations. */
export function compareDeprecations(ours: readonly Deprecation[], theirs: readonly Deprecation[]): CheckResult {
  const only = (list: readonly Deprecation[], others: readonly Deprecation[], executor: string): string[] => {
    const shared = new Set(others.map(keyOf));
    return list
      .filter((each) => !shared.has(keyOf(each)))
      .map(({ message, subject, location }) => {
        const place = location ? ` at ${relative('.', location.file)}:${location.line}` : '';
        return `only ${executor}: ${message}${subject ? ` (${subject})` : ''}${place}`;
      });
  };
  const differences = [...only(theirs, ours, 'under real Ansible'), ...only(ours, theirs, 'embedded')];
  const expected = 'the same on both executors';
  const passed = differences.length === 0;
  return {
    kind: 'engines',
    subject: 'deprecations',
    passed,
    expected,
    actual: passed ? expected : differences.join('\n'),
  };
}
