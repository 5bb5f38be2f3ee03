import type { ArgumentSpec, ArgumentsOf } from '../../../arguments.js';
import type { ModuleContext } from '../../../define.js';

export const DNF_ARGUMENTS = {
  name: { type: 'list[str]', default: [], aliases: ['pkg'] },
  state: { type: 'str', choices: ['absent', 'installed', 'latest', 'present', 'removed'] },
  list: { type: 'str' },
  update_cache: { type: 'bool', default: false, aliases: ['expire-cache'] },
  update_only: { type: 'bool', default: false },
  allow_downgrade: { type: 'bool', default: false },
  allowerasing: { type: 'bool', default: false },
  auto_install_module_deps: { type: 'bool', default: true },
  autoremove: { type: 'bool', default: false },
  best: { type: 'bool' },
  nobest: { type: 'bool' },
  bugfix: { type: 'bool', default: false },
  security: { type: 'bool', default: false },
  cacheonly: { type: 'bool', default: false },
  disable_excludes: { type: 'str' },
  disable_gpg_check: { type: 'bool', default: false },
  disablerepo: { type: 'list[str]', default: [] },
  enablerepo: { type: 'list[str]', default: [] },
  exclude: { type: 'list[str]', default: [] },
  download_only: { type: 'bool', default: false },
  download_dir: { type: 'str' },
  install_weak_deps: { type: 'bool', default: true },
  install_repoquery: { type: 'bool', default: true },
  lock_timeout: { type: 'int', default: 30 },
  releasever: { type: 'str' },
  skip_broken: { type: 'bool', default: false },
  sslverify: { type: 'bool', default: true },
  validate_certs: { type: 'bool', default: true },
} as const satisfies ArgumentSpec;

export type DnfBackEnd = 'dnf4' | 'dnf5';
export type DnfContext = ModuleContext<ArgumentsOf<typeof DNF_ARGUMENTS>>;

/** An entry of a list may itself hold several, with commas between them. */
export function flattened(entries: readonly string[]): string[] {
  return entries.flatMap((entry) => entry.split(',').map((part) => part.trim())).filter(Boolean);
}
