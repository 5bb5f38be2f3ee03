import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn } from '../../local/paths.js';
import type { CheckResult } from '../../model/results.js';
import { counted } from '../../report/text.js';
import { defaultsOf, optionsOfRole } from '../../roles/interface.js';
import type { Cursor } from '../../yaml/schema/cursor.js';

function coverageCheck(subject: string, defaults: Map<string, Cursor>, covered: Set<string> | undefined): CheckResult {
  const missing = [...defaults].filter(([name]) => !covered?.has(name));
  const gaps = `${counted(missing.length, 'default')} missing: ${missing.map(([name]) => name).join(', ')}`;
  return {
    kind: 'documentation',
    subject,
    passed: missing.length === 0,
    expected: 'it covers every default',
    actual: missing.length === 0 ? 'it does' : covered ? gaps : `the role has none; ${gaps}`,
    location: missing[0]?.[1].keyLocation,
  };
}

/** Whether argument_specs and the README each name every default. */
export function documentationChecks(role: string): CheckResult[] {
  const defaults = defaultsOf(role);
  const options = optionsOfRole(role);
  const specs = coverageCheck('argument_specs', defaults, options && new Set(options.keys()));
  const readme = namesIn(role).find((name) => /^readme(\.(md|rst|txt|adoc))?$/i.test(name));
  if (readme === undefined)
    return [
      specs,
      { kind: 'documentation', subject: 'README', passed: false, expected: 'a README.md', actual: 'there is none' },
    ];
  const words = readFileSync(join(role, readme), 'utf8').replaceAll('\\_', '_').match(/\w+/g);
  return [specs, coverageCheck('README', defaults, new Set(words))];
}
