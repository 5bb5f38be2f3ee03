import type { FileStat } from '../../../../host/host.js';
import { PyFloat } from '../../../../python/values.js';
import type { ModuleResult } from '../define.js';
import { formatMode } from './mode.js';

export const CHECKSUM_ALGORITHM = {
  type: 'str',
  default: 'sha1',
  choices: ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'],
  aliases: ['checksum', 'checksum_algo'],
} as const;

const TYPES = {
  isdir: 'directory',
  ischr: 'char',
  isblk: 'block',
  isreg: 'file',
  isfifo: 'fifo',
  islnk: 'link',
  issock: 'socket',
} as const;

const BITS = {
  wusr: 0o200,
  rusr: 0o400,
  xusr: 0o100,
  wgrp: 0o020,
  rgrp: 0o040,
  xgrp: 0o010,
  woth: 0o002,
  roth: 0o004,
  xoth: 0o001,
  isuid: 0o4000,
  isgid: 0o2000,
} as const;

/** What `stat` and `find` both say of a file. */
export function statFacts(path: string, stat: FileStat): ModuleResult {
  return {
    path,
    mode: formatMode(stat.mode).slice(-4),
    ...Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, stat.type === type])),
    uid: stat.uid,
    gid: stat.gid,
    size: stat.size,
    inode: stat.inode,
    dev: stat.dev,
    nlink: stat.nlink,
    atime: new PyFloat(stat.atime),
    mtime: new PyFloat(stat.mtime),
    ctime: new PyFloat(stat.ctime),
    ...Object.fromEntries(Object.entries(BITS).map(([name, bit]) => [name, (stat.mode & bit) !== 0])),
  };
}
