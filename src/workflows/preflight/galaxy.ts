import { basename } from 'node:path';
import type { CheckResult } from '../../model/results.js';
import type { Cursor } from '../../yaml/schema/cursor.js';

const NAME = /^[a-z][a-z0-9_]{1,54}$/;
const MOST_TAGS = 20;

/** What `ansible-galaxy role init` leaves for the author to fill in. */
const PLACEHOLDER = /^(your (name|role description|description|company)|license \()/;

function check(subject: string, at: Cursor, passed: boolean, expected: string, actual?: string): CheckResult {
  return {
    kind: 'galaxy',
    subject,
    passed,
    expected,
    actual: actual ?? (at.given ? at.text : 'missing'),
    location: at.location,
  };
}

function filledIn(info: Cursor, key: string): CheckResult {
  const at = info.get(key);
  const text = at.texts().join(', ');
  return check(key, at, text.trim() !== '' && !PLACEHOLDER.test(text), `the role's own ${key}`);
}

function roleName(info: Cursor, role: string): CheckResult {
  const at = info.get('role_name');
  const name = at.optionalText ?? basename(role).replace(/^ansible[-_](role[-_])?/, '');
  const actual = at.given ? name : `${name}, from the folder's name; set role_name`;
  return check(
    'role_name',
    at,
    NAME.test(name),
    '2 to 55 lowercase letters, digits and underscores, starting with a letter',
    actual,
  );
}

function namespace(info: Cursor): CheckResult[] {
  const at = info.get('namespace');
  return at.given
    ? [check('namespace', at, /^[a-zA-Z0-9][\w-]+$/.test(at.text), 'letters, digits, underscores and hyphens')]
    : [];
}

function minimumVersion(info: Cursor): CheckResult {
  const at = info.get('min_ansible_version');
  const isText = typeof at.raw === 'string';
  const actual = at.given && !isText ? `the number ${at.text}` : undefined;
  return check(
    'min_ansible_version',
    at,
    isText && /^\d+\.\d+(\.\d+)?$/.test(at.text),
    'a version in quotes, such as "2.16"',
    actual,
  );
}

function tags(info: Cursor): CheckResult {
  const at = info.get('galaxy_tags');
  const all = at.texts();
  const wrong = all.filter((tag) => !/^[a-z0-9]+$/.test(tag));
  const passed = wrong.length === 0 && all.length <= MOST_TAGS && (!at.given || Array.isArray(at.raw));
  return check(
    'galaxy_tags',
    at,
    passed,
    `a list of at most ${MOST_TAGS} words of lowercase letters and digits`,
    (wrong.length > 0 ? wrong : all).join(', ') || 'none',
  );
}

function platforms(info: Cursor): CheckResult {
  const at = info.get('platforms');
  const names = at.items().map((platform) => platform.get('name').optionalText);
  const passed = Array.isArray(at.raw) && names.length > 0 && names.every((name) => name !== undefined);
  return check(
    'platforms',
    at,
    passed,
    'a list of platforms, each with a name',
    names.map((name) => name ?? '(no name)').join(', ') || 'missing',
  );
}

/** Whether Galaxy would take `meta/main.yml`, and show something of use from it. */
export function galaxyChecks(role: string, meta: Cursor | undefined): CheckResult[] {
  const info = meta?.get('galaxy_info');
  if (!info?.isMapping) {
    const actual = meta ? 'it has none' : 'there is no such file';
    return [
      {
        kind: 'galaxy',
        subject: 'meta/main.yml',
        passed: false,
        expected: 'a galaxy_info mapping',
        actual,
        location: meta?.location,
      },
    ];
  }
  const texts = ['author', 'description', 'license'].map((key) => filledIn(info, key));
  return [roleName(info, role), ...namespace(info), ...texts, minimumVersion(info), platforms(info), tags(info)];
}
