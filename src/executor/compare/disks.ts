import { posix } from 'node:path';
import { changesBetween, type DiskChange, describeChange } from '../../host/state/disk/diff.js';
import { globsPattern } from '../../host/state/disk/globs.js';
import type { DiskEntry, DiskSnapshot } from '../../host/state/disk/snapshot.js';
import type { TaskDiff } from '../../model/events.js';
import type { LeftOut } from '../../model/results.js';
import type { Comparison } from './comparison.js';
import { compareLines, describeLines, type FromAnsible, mapEach } from './noisy-text.js';
import { type Replacements, scrubFile, scrubText } from './scrub.js';
import { unifyVaryingNames } from './varying-names.js';

export interface ExecutorDisk {
  disk: DiskSnapshot;
  replacements?: Replacements | undefined;
}

export interface DiskOptions {
  /** Only in a scenario with several hosts. */
  host?: string | undefined;
  /** The globs that the scenario leaves out. */
  ignore?: readonly string[] | undefined;
  /** A `no_log` task ran, so no file's text may be shown. */
  secret?: boolean | undefined;
}

/** The working files of package managers and of running services. They follow an executor's speed, not only chance. */
const PRIVATE_STATE = [
  ...['/var/lib/rpm', '/usr/lib/sysimage', '/var/lib/dpkg/*-old', '/var/lib/ucf'],
  ...['/var/lib/postgresql/*/*/*', '/var/lib/pgsql/data/*', '/var/lib/mysql/*', '/var/lib/redis/*'],
  ...['/var/lib/chrony/*', '/var/lib/postfix/*', '/var/spool/postfix/*/*', '/var/lib/fail2ban/*'],
  '/var/lib/logrotate/*',
];

/** Their content belongs to one container, and nearly every role would pay for another run to learn that. */
const OF_ONE_CONTAINER = ['/etc/hostname', '/etc/resolv.conf', '/etc/machine-id', '/var/lib/dbus/machine-id', '*.pid'];

const ATTRIBUTES = ['type', 'mode', 'owner', 'group'] as const;
const MOST_DIFFS_SHOWN = 10;

type OwnNames = 'as many in each run' | 'in varying numbers';
type Verdict = { same: true; what: string } | { same: false; line?: number; onlyOrder?: boolean };

/** Whether both engines left the same files behind. In its diffs, "before" is Ansible's side. */
export function compareDisks(
  embedded: ExecutorDisk,
  ansible: FromAnsible<ExecutorDisk>,
  { host, ignore = [], secret }: DiskOptions = {},
): Comparison {
  const { disks, renamed } = unifyVaryingNames([embedded, ...ansible].map((side) => comparable(side)));
  const [ours, ...theirs] = disks as [DiskSnapshot, DiskSnapshot, ...DiskSnapshot[]];
  const where = host === undefined ? {} : { host };
  const leftOut = renamed.map((path): LeftOut => ({ what: 'its name', reason: 'varies', path, ...where }));
  const ignored = new RegExp(globsPattern(ignore));
  const ownNames = foldersWithOwnNames(theirs);
  const real: (DiskChange & Verdict & { same: false })[] = [];
  for (const change of changesBetween(theirs[0], ours)) {
    const { path } = change;
    if (ignored.test(path)) {
      leftOut.push({ what: 'the file', reason: 'scenario', path, ...where });
      continue;
    }
    const twins = mapEach(theirs, (disk) => disk.get(path));
    const verdict = compareEntries(change.after, twins, nearest(path, ownNames));
    if (verdict.same) leftOut.push({ what: verdict.what, reason: 'varies', path, ...where });
    else real.push({ ...change, ...verdict });
  }

  const expected = 'the same files on both engines';
  const check = { kind: 'engines', subject: 'files', expected, ...where };
  const [first] = real;
  if (first === undefined) return { check: { ...check, passed: true, actual: expected }, leftOut };
  const others = real.length > 1 ? ` and ${real.length - 1} more differ` : ' differs';
  const diffs = real.slice(0, MOST_DIFFS_SHOWN).map((change) => shownChange(change, change.line, secret));
  const evidence = [{ title: "From Ansible's container to the embedded executor's", diffs }];
  return {
    check: { ...check, passed: false, actual: `${first.path}${others}`, evidence },
    leftOut,
    onlyOrder: real.every(({ onlyOrder }) => onlyOrder),
  };
}

function shownChange(change: DiskChange, line: number | undefined, secret = false): TaskDiff {
  const { before, after, note, ...diff } = describeChange(change);
  const notes = [note, line === undefined ? undefined : `the first difference that counts is in line ${line + 1}`];
  if (secret && before !== undefined) notes.push('the diff is hidden, since a no_log task ran');
  const text = !secret && before !== undefined && after !== undefined && { before, after };
  return { ...diff, ...text, ...(notes.some(Boolean) && { note: notes.filter(Boolean).join('; ') }) };
}

/** The folders in which each of Ansible's runs left names that no other did. */
function foldersWithOwnNames(disks: FromAnsible<DiskSnapshot>): Map<string, OwnNames | undefined> {
  const counts = disks.map((disk, at) => {
    const own = [...disk.keys()].filter((path) => !disks.some((other, index) => index !== at && other.has(path)));
    const inFolder = new Map<string, number>();
    for (const folder of own.map(posix.dirname)) inFolder.set(folder, (inFolder.get(folder) ?? 0) + 1);
    return inFolder;
  });
  const kindOf = (folder: string): OwnNames | undefined => {
    if (!counts.every((each) => each.has(folder))) return undefined;
    return new Set(counts.map((each) => each.get(folder))).size > 1 ? 'in varying numbers' : 'as many in each run';
  };
  const shared = [...disks[0].keys()].filter((path) => disks.every((disk) => disk.get(path)?.type === 'directory'));
  return new Map(shared.map((folder) => [folder, kindOf(folder)]));
}

/** What holds for the nearest folder above `path` that all of Ansible's runs have. */
function nearest(path: string, folders: Map<string, OwnNames | undefined>): OwnNames | undefined {
  const parent = posix.dirname(path);
  return folders.has(parent) || parent === '/' ? folders.get(parent) : nearest(parent, folders);
}

function compareEntries(
  ours: DiskEntry | undefined,
  twins: FromAnsible<DiskEntry | undefined>,
  beside: OwnNames | undefined,
): Verdict {
  const presence = { same: true, what: 'whether it is there' } as const;
  const [first, ...others] = twins.filter((twin) => twin !== undefined);
  if (ours === undefined)
    return twins.includes(undefined) && beside !== 'as many in each run' ? presence : { same: false };
  if (first === undefined) return beside === 'in varying numbers' ? presence : { same: false };
  const theirs: FromAnsible<DiskEntry> = [first, ...others];
  if (!ATTRIBUTES.every((name) => theirs.some((twin) => twin[name] === ours[name]))) return { same: false };
  const content = compareContent(ours, theirs);
  if (content?.same === false) return content;
  const parts = [
    ...(twins[0] === undefined ? [presence.what] : []),
    ...ATTRIBUTES.filter((name) => ours[name] !== first[name]).map((name) => `its ${name}`),
    ...(content ? [content.what] : []),
  ];
  return { same: true, what: parts.join(', ') };
}

/** Undefined when it is as in Ansible's first run. */
function compareContent(ours: DiskEntry, theirs: FromAnsible<DiskEntry>): Verdict | undefined {
  const contentOf = ({ linkTarget, digest, type, size, mtime }: DiskEntry): string =>
    linkTarget ?? digest ?? (type === 'file' ? `${size} ${mtime}` : '');
  const textOf = (entry: DiskEntry): string[] | undefined => (entry.linkTarget ?? entry.text)?.split('\n');
  if (contentOf(ours) === contentOf(theirs[0])) return undefined;
  const [lines, texts] = [textOf(ours), mapEach(theirs, (entry) => textOf(entry) ?? [])];
  if (lines === undefined || texts.some(({ length }) => length === 0)) {
    return new Set(theirs.map(contentOf)).size > 1 ? { same: true, what: 'its content' } : { same: false };
  }
  const verdict = compareLines(lines, texts);
  if (verdict.same) return { same: true, what: ours.type === 'link' ? 'its target' : describeLines(verdict.leftOut) };
  const hasNoise = new Set(theirs.map(contentOf)).size > 1;
  return { same: false, onlyOrder: verdict.onlyOrder, ...(hasNoise && { line: verdict.line }) };
}

/** The disk without what must differ between two containers. Files that match `random` keep all but their content. */
export function comparable({ disk, replacements }: ExecutorDisk, random: readonly string[] = []): DiskSnapshot {
  const hidden = new RegExp(globsPattern(PRIVATE_STATE));
  const hasRandomContent = new RegExp(globsPattern([...OF_ONE_CONTAINER, ...random]));
  const result: DiskSnapshot = new Map();
  for (const [path, original] of disk) {
    if (hidden.test(path)) continue;
    const entry = { ...original };
    if (entry.linkTarget !== undefined) entry.linkTarget = scrubText(entry.linkTarget, replacements);
    // A role may well edit the hosts file; only the lines that the container engine wrote are its own.
    if (path === '/etc/hosts' && entry.text !== undefined) entry.text = entry.text.replace(/^[\d.]+\t.*\n/gm, '');
    if (hasRandomContent.test(path)) Object.assign(entry, { digest: 'random', text: undefined });
    else if (entry.text !== undefined) {
      entry.text = scrubFile(path, entry.text, replacements);
      if (entry.text !== original.text || path === '/etc/hosts') entry.digest = entry.text;
    }
    result.set(scrubText(path, replacements), entry);
  }
  return result;
}
