import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { FILE_ARGUMENTS } from '../attributes.js';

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
