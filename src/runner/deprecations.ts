// Whose a deprecation is, and what it does to a job.
import { homedir } from 'node:os';
import { isAbsolute, join, relative, sep } from 'node:path';
import { cachePath } from '../local/cache.js';
import type { Deprecation } from '../model/deprecations.js';
import type { CheckResult } from '../model/results.js';
import { kindsOf, placeText } from '../report/deprecations.js';
import { counted } from '../report/text.js';
import type { Scenario } from '../scenario/scenario.js';
import { relativePath } from './relative-paths.js';

type Owner = NonNullable<Deprecation['owner']>;

const HOLDS_DEPENDENCIES = /^(roles|collections|ansible_collections|\.ansible)$/;
const HOLDS_TESTS = /^(molecule|scenarios|tests?)$/;

/** The path's parts below a folder, if it is there. */
function partsBelow(folder: string, file: string): string[] | undefined {
  const path = relative(folder, file);
  const parts = path.split(sep);
  return parts[0] === '..' || isAbsolute(path) ? undefined : parts;
}

function isInstalled(file: string): boolean {
  const folders = [cachePath(), join(homedir(), '.ansible'), '/etc/ansible', '/usr/share/ansible'];
  return (
    /\b(ansible_collections|site-packages|dist-packages)\b/.test(file) ||
    folders.some((folder) => partsBelow(folder, file))
  );
}

/** With a playbook and no role, the playbook and the roles that it finds in the project are what is tested. */
export function ownerOf({ kind, location, owner }: Deprecation, scenario: Scenario, underTest: boolean): Owner {
  const { role, dir, playbook } = scenario;
  if (owner) return owner;
  if (!location || location.file === scenario.file || kind.endsWith('setting')) return 'scenario';
  const { file } = location;
  const [inRole, inScenario] = [role === undefined ? undefined : partsBelow(role, file), partsBelow(dir, file)];
  if (role === undefined) return isInstalled(file) ? 'dependency' : underTest ? 'role' : 'scenario';
  if (file === playbook) return 'scenario';
  if (inRole) {
    const [top = ''] = inRole;
    const inOwnScenario = inScenario !== undefined && inScenario.length < inRole.length;
    if (inRole.length > 1 && !inOwnScenario && !HOLDS_TESTS.test(top) && !HOLDS_DEPENDENCIES.test(top)) return 'role';
  }
  const parts = inRole ?? inScenario;
  return parts && !parts.some((part) => HOLDS_DEPENDENCIES.test(part)) ? 'scenario' : 'dependency';
}

/** Under `fail`. It quotes no source, which may stand beside a secret. */
function checkOf(found: Deprecation[], cwd: string): CheckResult {
  const lines = found.map(({ location, replacement = '' }) =>
    `${placeText(location && { ...location, file: relativePath(cwd, location.file) })}  ${replacement}`.trim(),
  );
  const { message = '', removedIn, removedFrom } = found[0] ?? {};
  const removal =
    removedIn === undefined ? '' : `, to be removed in ${[removedFrom, removedIn].filter(Boolean).join(' ')}`;
  const actual = [`${counted(found.length, 'use')}${removal}`, ...lines].join('\n');
  return { kind: 'deprecation', subject: message, passed: false, expected: 'no use in the role under test', actual };
}

/** What a job reports of the deprecations that it met, and the checks that they fail. */
export function judgeDeprecations(
  met: readonly Deprecation[],
  { deprecations: mode = 'warn' }: Scenario,
  cwd: string,
): { deprecations: Deprecation[]; checks: CheckResult[] } {
  if (mode === 'off') return { deprecations: [], checks: [] };
  const placed = new Set(met.filter(({ location }) => location).map(({ message }) => message));
  const deprecations = met
    .filter(({ location, message, kind }) => location || kind !== 'other' || !placed.has(message))
    .map((each) => (mode === 'fail' && each.owner === 'role' ? { ...each, failed: true } : each));
  return {
    deprecations,
    checks: kindsOf(deprecations.filter(({ failed }) => failed)).map((kind) => checkOf(kind, cwd)),
  };
}
