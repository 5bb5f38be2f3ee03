/** The versions of ansible-core that the embedded executor follows, oldest first, and the release that each was recorded from. */
const RELEASES = { '2.19': '2.19.15', '2.20': '2.20.10', '2.21': '2.21.6', '2.22': '2.22.0' } as const;

export type FollowedVersion = keyof typeof RELEASES;

export const FOLLOWED_VERSIONS = Object.keys(RELEASES) as [FollowedVersion, ...FollowedVersion[]];

/** Each way in which the versions differ, and the first version that has it. */
const BEHAVIOURS = {
  /** `lineinfile`, `blockinfile` and `replace` read text, not bytes: line ends become `\n`, and bad UTF-8 fails. */
  'text-mode-editing': '2.20',
  /** `include_vars` takes only lists for `extensions` and `ignore_files`, and quotes paths in its messages. */
  'include-vars-checks': '2.20',
  /** `fetch` gives `file` when it changed something too. */
  'fetch-names-file': '2.20',
  /** `dnf` loses `install_repoquery`, and each version since has changed how it picks packages. */
  'dnf-changes': '2.20',
  /** `apt` marks what a `deb` brings in as automatic, rewords a failed `apt-mark`, and later mends `>=` and missing lists. */
  'apt-changes': '2.20',
  /** Modules need Python 3.9 on the target, and 3.8 is no longer looked for. */
  'no-python-3.8': '2.20',
  'discovers-python-3.14': '2.20',
  /** `copy` reports on the file of a folder that holds only one, and no longer on the last folder. */
  'lone-file-reported': '2.20',
  /** A play has the keyword `validate_argspec`. */
  'play-argument-specs': '2.20',
  /** The filters `vault` and `unvault` no longer take `vaultid`. */
  'no-vaultid': '2.20',

  /** `register` takes a mapping of names to expressions. */
  'register-mapping': '2.21',
  /** The variable `_task` holds the task's own result. */
  'task-object': '2.21',
  /** Every result has `changed` and `failed`, and none has an empty `msg` or item, or `skipped: false`. */
  'uniform-results': '2.21',
  /** `changed_when` and `break_when` leave their verdicts in the result, and a faulty condition names its keyword. */
  'uniform-conditions': '2.21',
  /** `ignore_errors` holds for a whole loop if it does for any item, and a value that is no boolean counts as false. */
  'uniform-ignore-errors': '2.21',
  /** A loop's label that cannot be templated no longer fails the item. */
  'label-errors-warn': '2.21',
  /** A missing `tasks_from` or its kin fails `include_role`, which can be rescued, even when the whole folder is missing. */
  'role-file-failures': '2.21',
  /** `group_by` keeps the spaces in a group's name, and an empty name fails the task and not the run. */
  'inventory-actions-on-controller': '2.21',
  /** Some common errors have other words. */
  'plainer-messages': '2.21',
  /** The `first_found` lookup looks in `files/`, `templates/` or `vars/` outside a loop too. */
  'first-found-by-action': '2.21',
  /** `strftime` formats a datetime, which has `%f`, and no zone unless it is UTC. */
  'strftime-of-datetime': '2.21',
  /** Passwords are hashed by the controller's C library where it can, which makes other salts. */
  'system-crypt': '2.21',
  /** `stat` and `find` give `disk_usage_bytes`. */
  'disk-usage': '2.21',
  /** `copy` gives `directory_mode` to the folders that it copies on the target. */
  'remote-directory-mode': '2.21',
  /** `file` no longer takes a path that it cannot look at for absent. */
  'file-lookup-errors': '2.21',
  /** `user` leaves `seuser` out, with a warning, where SELinux is off. */
  'seuser-needs-selinux': '2.21',
  /** `auto_legacy` and `auto_legacy_silent` no longer ask for Python to be discovered. */
  'no-legacy-discovery': '2.21',
  /** `user` fails on `append` without `groups`. */
  'append-needs-groups': '2.21',
  /** `user` gives the groups that the account has, not those that were asked for. */
  'actual-user-groups': '2.21',

  /** A module's result has `ansible_parsed`. */
  'parsed-flag': '2.22',
  /** The values of `no_log` arguments stay in a result. Only Ansible's output hides them. */
  'secrets-stay-in-results': '2.22',
  'discovers-python-3.15': '2.22',
  /** The `cmd` of a program that could not be started, or of a failed `systemctl`, is a list. */
  'failed-command-as-list': '2.22',
  /** Some failures of `get_url`, `template` and `user` have other words. */
  'fuller-messages': '2.22',
  /** There is the fact `distribution_cpe_name`. */
  'cpe-name-fact': '2.22',
  /** A `debug` that is skipped for its verbosity has a `msg`, as have `raw` and `wait_for_connection` in check mode. */
  'skips-explained': '2.22',
  /** `failed_when` and `until` see the failure of a `template` whose source is missing. */
  'missing-template-is-a-result': '2.22',
  /** `uri` no longer takes yes and no for `follow_redirects`. */
  'no-boolean-redirects': '2.22',
  /** `regex_escape` has `posix_extended`. */
  'posix-extended-escape': '2.22',
  /** `delegate_to: ""` fails, as a template that comes to nothing always did. */
  'no-empty-delegate': '2.22',
} as const satisfies Record<string, FollowedVersion>;

export type Behaviour = keyof typeof BEHAVIOURS;

/** The ansible-core that a run behaves as. */
export interface Follows {
  readonly version: FollowedVersion;
  /** In full, as `ansible_version` gives it. */
  readonly release: string;
  has(behaviour: Behaviour): boolean;
}

/** For a version such as `2.22`, or a release such as `2.22.1`. Undefined when it is not followed. */
export function followsFor(version: FollowedVersion): Follows;
export function followsFor(version: string): Follows | undefined;
export function followsFor(given: string): Follows | undefined {
  const index = FOLLOWED_VERSIONS.findIndex((version) => `${given}.`.startsWith(`${version}.`));
  const version = FOLLOWED_VERSIONS[index];
  if (version === undefined) return undefined;
  return {
    version,
    release: given === version ? RELEASES[version] : given,
    has: (behaviour) => FOLLOWED_VERSIONS.indexOf(BEHAVIOURS[behaviour]) <= index,
  };
}

/** Followed when nothing names a version. */
export const DEFAULT_FOLLOWS: Follows = followsFor('2.19');
