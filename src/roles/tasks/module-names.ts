import { distance } from 'fastest-levenshtein';

/** Every module of ansible-core, and the names that it keeps for them. */
export const BUILTIN_MODULES: ReadonlySet<string> = new Set(
  `add_host apt apt_key apt_repository assemble assert async_status blockinfile command copy cron deb822_repository
  debconf debug dnf dnf5 dpkg_selections expect fail fetch file find gather_facts get_url getent git group group_by
  hostname import_playbook import_role import_tasks include_role include_tasks include_vars iptables known_hosts
  lineinfile meta mount_facts package package_facts pause ping pip raw reboot replace rpm_key script service
  service_facts set_fact set_stats setup shell slurp stat subversion systemd systemd_service sysvinit tempfile template
  unarchive uri user validate_argument_spec wait_for wait_for_connection yum yum_repository`.split(/\s+/),
);

/** Short names that Ansible sends on to a collection, and that look like a slip for a builtin. */
const LOOKALIKES = new Set(
  `acl apk archive asa at cnos dconf gce gem grove helm iam irc mail mas mqtt netconf npm patch pids pkgng rax rds riak
  say snap sns sros ufw urpmi virt`.split(/\s+/),
);

export function withoutBuiltinPrefix(name: string): string {
  return name.replace(/^ansible\.(builtin|legacy)\./, '');
}

export function builtinName(name: string): string | undefined {
  const short = withoutBuiltinPrefix(name);
  return BUILTIN_MODULES.has(short) ? short : undefined;
}

/** The builtin that an unknown name is a slip for, in its last part or in its prefix. */
export function intendedBuiltin(name: string): string | undefined {
  const cut = name.lastIndexOf('.') + 1;
  const [prefix, short] = [name.slice(0, cut), name.slice(cut)];
  if (prefix !== '' && withoutBuiltinPrefix(prefix) !== '') {
    return BUILTIN_MODULES.has(short) && distance(prefix, 'ansible.builtin.') <= 2
      ? `ansible.builtin.${short}`
      : undefined;
  }
  if (LOOKALIKES.has(short)) return undefined;
  const letters = (word: string): string => [...word].sort().join('');
  // Swapped letters are two edits, and the likeliest slip.
  const rank = (builtin: string): number => (letters(builtin) === letters(short) ? 0 : distance(short, builtin));
  const [nearest] = [...BUILTIN_MODULES]
    .filter((builtin) => distance(short, builtin) <= 2)
    .sort((a, b) => rank(a) - rank(b));
  return nearest && prefix + nearest;
}

/** The name in events. */
export function qualifiedName(name: string): string {
  const builtin = builtinName(name);
  return builtin ? `ansible.builtin.${builtin}` : name;
}

export const SERVICE_MODULE = /^(ansible\.(builtin|legacy)\.)?(service|systemd|systemd_service|sysvinit)$/;
export const PACKAGE_MODULE = /^(ansible\.(builtin|legacy)\.)?(package|apt|dnf5?|yum)$/;
