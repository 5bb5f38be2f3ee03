import { UnsupportedError } from '../../../../../model/errors.js';
import { pyStr } from '../../../../../python/repr.js';
import type { Dict } from '../../../../../python/values.js';
import type { ArgumentSpec } from '../../arguments.js';

export const BACK_END_NAMES = { apt: 'apt', dnf4: 'dnf 4', dnf5: 'dnf 5' };
export type BackEnd = keyof typeof BACK_END_NAMES;

/** `honoured` needs a case recorded from Ansible on that back end. `handed over` borrows the real module. */
type ArgumentClass = { is: 'honoured' } | { is: 'harmless' | 'handed over'; why: string };

type Classes = Record<string, ArgumentClass>;

const each = (names: string, given: ArgumentClass): Classes =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, given]));
const honoured = (names: string) => each(names, { is: 'honoured' });
const harmless = (names: string, why: string) => each(names, { is: 'harmless', why });
const handedOver = (names: string, why: string) => each(names, { is: 'handed over', why });

const EVERY_DNF = {
  ...honoured(`name state list use use_backend allow_downgrade allowerasing autoremove best bugfix cacheonly
    disable_excludes disable_gpg_check disablerepo download_dir download_only enablerepo exclude install_weak_deps
    nobest releasever security skip_broken sslverify update_cache update_only`),
  ...harmless('install_repoquery', '2.19 does nothing with it. Under a later version it is handed over.'),
  ...handedOver('conf_file installroot disable_plugin enable_plugin', 'It is rare, and changes how dnf starts.'),
};

/** Each argument of `apt`, `dnf`, `dnf5`, `yum` and `package`, on each back end that it can reach. */
export const ARGUMENT_CLASSES: Record<BackEnd, Classes> = {
  apt: honoured(`name state use allow_change_held_packages allow_downgrade allow_unauthenticated
    auto_install_module_deps autoclean autoremove cache_valid_time clean deb default_release dpkg_options
    fail_on_autoremove force force_apt_get install_recommends lock_timeout only_upgrade policy_rc_d purge update_cache
    update_cache_retries update_cache_retry_max_delay upgrade`),
  dnf4: {
    ...EVERY_DNF,
    ...honoured('validate_certs lock_timeout'),
    ...handedOver('auto_install_module_deps', 'Only dnf 5 has it, so the real module rejects it.'),
  },
  dnf5: {
    ...EVERY_DNF,
    ...honoured('auto_install_module_deps'),
    ...harmless('validate_certs lock_timeout', 'Ansible takes it and does nothing with it.'),
  },
};

/** Sends the task to the real module unless each of its arguments is honoured or harmless on this back end. */
export function requireProvedArguments(backEnd: BackEnd, spec: ArgumentSpec, given: Dict): void {
  for (const typed of Array.from(given.keys(), pyStr)) {
    const spellings = Object.entries(spec).map(([name, { aliases = [] }]) => [name, ...aliases]);
    const names = spellings.find((all) => all.includes(typed)) ?? [typed];
    const found = names.map((name) => ARGUMENT_CLASSES[backEnd][name]?.is);
    if (found.includes('honoured') || found.includes('harmless')) continue;
    throw new UnsupportedError(`The argument "${typed}" is not native on ${BACK_END_NAMES[backEnd]}`);
  }
}
