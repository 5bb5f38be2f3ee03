import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { FILE_ARGUMENTS, FILE_DIFFERENCES } from '../attributes.js';

/** What `copy` shares with `template` and `assemble`, which Ansible builds on it. */
export const INSTALL_ARGUMENTS = {
  ...FILE_ARGUMENTS,
  backup: { type: 'bool', default: false },
  force: { type: 'bool', default: true },
  follow: { type: 'bool', default: false },
  validate: { type: 'str' },
  directory_mode: { type: 'raw' },
  checksum: { type: 'str' },
} as const satisfies ArgumentSpec;

export const INSTALL_SWITCHES = ['backup', 'force', 'follow', 'unsafe_writes'] as const;

export type InstallOptions = Partial<ArgumentsOf<typeof INSTALL_ARGUMENTS>>;

export const INSTALL_DIFFERENCES = [
  ...FILE_DIFFERENCES,
  "When a user other than root replaces another user's file, it gets that user's group; under Ansible the group depends on how the file was sent.",
];
