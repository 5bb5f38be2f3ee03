import type { FileType, Host } from '../../host.js';
import { globsPattern } from './globs.js';
import { LARGEST_DIFFED_FILE } from './text.js';

export interface DiskEntry {
  type: FileType;
  mode: number;
  owner: string;
  group: string;
  size: number;
  mtime: number;
  linkTarget?: string;
  /** SHA-256. A file of the system that is as the image had it is not read, and has none. */
  digest?: string;
  /** For small text files, while the budget lasts. */
  text?: string;
}

/** By absolute path. */
export type DiskSnapshot = Map<string, DiskEntry>;

export interface SnapshotOptions {
  /** Globs of paths to leave out, with all below them. */
  ignore?: readonly string[] | undefined;
  /** Only these paths, with nothing skipped in them. Default: the whole disk, without logs, caches and temporary files. */
  roots?: readonly string[] | undefined;
}

const VIRTUAL = ['/proc', '/sys', '/dev'];

const PASSING_FILES = [
  ...['/run', '/tmp', '/var/tmp', '/var/log', '/var/cache', '/var/backups', '/var/lib/sudo', '/var/db/sudo'],
  ...['/var/lib/apt/lists', '/var/lib/apt/periodic', '/var/lib/dpkg/lock*', '/var/lib/dpkg/triggers/Lock'],
  ...['/var/lib/dnf', '/usr/lib/sysimage/libdnf5', '/var/lib/rpm/.*', 'rpmdb.sqlite-*', '.rpm.lock', '/etc/.pwd.lock'],
  ...[
    '/var/lib/systemd/random-seed',
    '/var/lib/systemd/timers',
    '/var/lib/systemd/timesync',
    '/var/lib/systemd/catalog',
  ],
  ...['__pycache__', '.cache', '.ansible', '.ansible_async', '.wget-hsts'],
];

/** Where an image keeps its many files. Those that changed since the container started are read all the same. */
const BULK = '/(?:usr/(?!local/)|lib|bin/|sbin/|boot/|var/lib/(?!dpkg/status$))';
const TEXT_BUDGET = 8 * 1024 * 1024;

type Row = [string, FileType, number, string, string, number, number, content: string | null, text: string | null];

export async function snapshotDisk(host: Host, { ignore = [], roots }: SnapshotOptions = {}): Promise<DiskSnapshot> {
  const rows = await host.call<Buffer>('src/host/state/disk/walk.py', 'snapshot', {
    roots: roots ?? ['/'],
    skip: globsPattern([...VIRTUAL, ...(roots ? [] : PASSING_FILES), ...ignore]),
    bulk: roots ? '(?!)' : BULK,
    largest_text: LARGEST_DIFFED_FILE,
    text_budget: TEXT_BUDGET,
  });
  const snapshot: DiskSnapshot = new Map();
  for (const [path, type, mode, owner, group, size, mtime, content, text] of JSON.parse(rows.toString()) as Row[]) {
    const entry: DiskEntry = { type, mode, owner, group, size, mtime };
    if (content !== null) entry[type === 'link' ? 'linkTarget' : 'digest'] = content;
    if (text !== null) entry.text = text;
    snapshot.set(path, entry);
  }
  return snapshot;
}
