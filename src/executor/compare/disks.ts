import { changesBetween, describeChange } from '../../host/state/disk/diff.js';
import { globsPattern } from '../../host/state/disk/globs.js';
import type { DiskSnapshot } from '../../host/state/disk/snapshot.js';
import type { CheckResult } from '../../model/results.js';
import { hasRandomContent } from './random-content.js';
import { type Replacements, scrubFile, scrubText } from './scrub.js';

export interface ExecutorDisk {
  disk: DiskSnapshot;
  replacements?: Replacements | undefined;
}

/** The working files of package managers and of running services, whose very names vary. */
const PRIVATE_STATE = [
  ...['/var/lib/rpm', '/usr/lib/sysimage', '/var/lib/dpkg/*-old', '/var/lib/ucf', '/etc/ssl/certs/????????.0'],
  ...[
    '/var/lib/postgresql/*/*/*',
    '/var/lib/pgsql/data/*',
    '/var/lib/mysql/*',
    '/var/lib/redis/*',
    '/var/lib/chrony/*',
  ],
  ...['/var/lib/postfix/*', '/var/spool/postfix/*/*', '/var/lib/fail2ban/*', '/var/lib/logrotate/*'],
];

const MOST_DIFFS_SHOWN = 10;

/** Whether both engines left the same files behind. In its diffs, "before" is Ansible's side. */
export function compareDisks(embedded: ExecutorDisk, ansible: ExecutorDisk, host?: string): CheckResult {
  const changes = changesBetween(comparable(ansible), comparable(embedded));
  const expected = 'the same files on both engines';
  const check = { kind: 'engines', subject: 'files', expected, ...(host !== undefined && { host }) };
  const [first] = changes;
  if (first === undefined) return { ...check, passed: true, actual: expected };
  const others = changes.length > 1 ? ` and ${changes.length - 1} more differ` : ' differs';
  const diffs = changes.slice(0, MOST_DIFFS_SHOWN).map(describeChange);
  return {
    ...check,
    passed: false,
    actual: `${first.path}${others}`,
    evidence: [{ title: "From Ansible's container to the embedded executor's", diffs }],
  };
}

export function comparable({ disk, replacements }: ExecutorDisk): DiskSnapshot {
  const hidden = new RegExp(globsPattern(PRIVATE_STATE));
  const result: DiskSnapshot = new Map();
  for (const [path, original] of disk) {
    if (hidden.test(path)) continue;
    const entry = { ...original };
    if (entry.linkTarget !== undefined) entry.linkTarget = scrubText(entry.linkTarget, replacements);
    // A role may well edit the hosts file; only the lines that the container engine wrote are its own.
    if (path === '/etc/hosts' && entry.text !== undefined) entry.text = entry.text.replace(/^[\d.]+\t.*\n/gm, '');
    if (hasRandomContent(path)) Object.assign(entry, { digest: 'random', text: undefined });
    else if (entry.text !== undefined) {
      entry.text = scrubFile(path, entry.text, replacements);
      if (entry.text !== original.text || path === '/etc/hosts') entry.digest = entry.text;
    }
    result.set(scrubText(path, replacements), entry);
  }
  return result;
}
