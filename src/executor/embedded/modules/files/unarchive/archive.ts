import type { CommandResult } from '../../../../../host/host.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import type { ModuleContext } from '../../define.js';
import { FILE_ARGUMENTS } from '../attributes.js';

export const UNARCHIVE_ARGUMENTS = {
  ...FILE_ARGUMENTS,
  src: { type: 'str' },
  dest: { type: 'path' },
  remote_src: { type: 'bool', default: false },
  copy: { type: 'bool' },
  creates: { type: 'path' },
  list_files: { type: 'bool', default: false },
  keep_newer: { type: 'bool', default: false },
  exclude: { type: 'list[str]', default: [] },
  include: { type: 'list[str]', default: [] },
  extra_opts: { type: 'list[str]', default: [] },
  validate_certs: { type: 'bool', default: true },
  io_buffer_size: { type: 'int', default: 65_536 },
  decrypt: { type: 'bool', default: true },
} as const satisfies ArgumentSpec;

export type UnarchiveContext = ModuleContext<ArgumentsOf<typeof UNARCHIVE_ARGUMENTS>>;

/** An archive on the target that one of its programs can read. */
export interface Archive {
  /** Ansible's name for the format. */
  handler: string;
  /** What it unpacks to, below the destination. */
  names: string[];
  /** A line for each way in which the destination differs. `diff` is part of the result. */
  compare(): Promise<{ differences: string[]; diff?: string }>;
  extract(): Promise<{ cmd: string[]; run: CommandResult }>;
  supportsCheckMode: boolean;
}

/** Gives the archive, or why this format's program cannot read it. */
export type Opener = (context: UnarchiveContext, src: string, dest: string) => Promise<Archive | string>;

/** The programs' messages are read, so they must be in English. */
export const PLAIN_LOCALE = { LANG: 'C.utf8', LC_ALL: 'C.utf8', LC_MESSAGES: 'C.utf8', LANGUAGE: 'C.utf8' };
