import type { Cursor } from '../../../yaml/schema/cursor.js';

/** Keys of `molecule.yml` that share a class. `section.*` stands for a section's other keys, and `--x` for an option. */
export interface KeyRow {
  keys: string[];
  class: 'honoured' | 'harmless' | 'refused';
  /** How it is honoured, why it is harmless, or what to do in its place. */
  says: string;
  /** The one driver that reads it. To the other it is only data. */
  driver?: 'docker' | 'podman';
  /** Values of a refused key that are let through. */
  unless?: { text: string; allows(at: Cursor): boolean };
}

type Details = Pick<KeyRow, 'driver' | 'unless'>;

const row =
  (kind: KeyRow['class']) =>
  (section: string, names: string, says: string, details: Details = {}): KeyRow => ({
    keys: names.split(/\s+/).map((name) => section + name),
    class: kind,
    says,
    ...details,
  });
const [honoured, harmless, refused] = [row('honoured'), row('harmless'), row('refused')];

const DOCKER = { driver: 'docker' } as const;
const PODMAN = { driver: 'podman' } as const;
const unlessOneOf = (...values: string[]): Details => ({
  unless: { text: values.map((value) => `\`${value}\``).join(' or '), allows: (at) => values.includes(String(at.raw)) },
});
const UNLESS_SAME_ENGINE: Details = {
  unless: {
    text: 'the usual socket, or `DOCKER_HOST`',
    allows: ({ text }) => text === process.env.DOCKER_HOST || /^unix:\/+(var\/)?run\/docker\.sock$/.test(text),
  },
};
const OTHER_SEQUENCES =
  'check cleanup converge create dependency destroy idempotence lint prepare side_effect syntax verify'
    .split(' ')
    .map((command) => `${command}_sequence`)
    .join(' ');

const P = 'platforms.';
const PLATFORMS: KeyRow[] = [
  honoured(P, 'name image groups children', 'All platforms are hosts of one play.'),
  honoured(P, 'pre_build_image dockerfile buildargs pull registry.url', 'See [Images](#images).'),
  honoured(P, 'platform', 'The image must be of that architecture, or the job ends with exit code 3.', DOCKER),
  honoured(P, 'hostname env command override_command tty tmpfs ulimits memory memory_swap', 'As in Molecule.'),
  honoured(P, 'user sysctls shm_size cpus', 'As in Molecule.', DOCKER),
  honoured(P, 'etc_hosts dns_servers exposed_ports published_ports', 'See [Networks](#networks).'),
  honoured(P, 'network_mode', 'It takes `none`, `bridge`, `host` or the name of a network.', DOCKER),
  honoured(`${P}networks.`, 'name aliases ipv4_address ipv6_address', 'See [Networks](#networks).', DOCKER),
  honoured(`${P}docker_networks.`, 'name internal enable_ipv6 ipam_config', 'See [Networks](#networks).', DOCKER),
  honoured(P, 'network ip', 'As `network_mode` and `ipv4_address`.', PODMAN),
  honoured(P, 'volumes', 'See [Volumes](#volumes).'),
  honoured(`${P}mounts.`, 'type source target read_only', 'See [Volumes](#volumes).', DOCKER),
  honoured(P, 'privileged capabilities systemd', 'See [Privileges](#privileges).'),

  harmless(P, 'cgroupns_mode cgroup_manager', 'systemd gets a cgroup of its own, whatever they say.'),
  harmless(
    P,
    'registry.credentials cacert_path cert_path key_path tls_verify',
    'Rolecall uses your own login and `DOCKER_*` variables. If they fail, no job starts.',
  ),
  harmless(P, 'force cache_from', 'An image is built again when what it is made of changes.'),
  harmless(P, 'restart_policy restart_retries', 'A container that stops ends the job with exit code 3.'),
  harmless(P, 'stop_signal kill_signal force_kill keep_volumes', 'They act only when a container is removed.'),
  harmless(
    P,
    `labels detach rootless storage_driver storage_opt command_handling container_default_behavior purge_networks
     docker_networks.labels docker_networks.attachable mounts.consistency`,
    'They concern the engine or its Ansible module, and nothing in a new container.',
  ),
  harmless(
    P,
    'box environment interfaces pkg_extras provider_options provider_raw_config_args *',
    'Neither driver reads them. They are data for `molecule_yml` and `Dockerfile.j2`.',
  ),

  refused(P, 'security_opts', 'Remove it.', {
    unless: {
      text: 'those that only lift a profile, since a pass without them holds with them',
      allows: (at) => at.texts().every((text) => /^((seccomp|apparmor)[:=]unconfined|label[:=]disable)$/.test(text)),
    },
  }),
  refused(P, 'devices pid_mode', 'Remove it: a container gets no more of this machine than it needs.'),
  refused(P, 'runtime', "Make it the engine's default runtime.", DOCKER),
  refused(P, 'links', 'Put the platforms on one of `networks`, with `aliases`.', DOCKER),
  refused(P, 'docker_host', 'Set DOCKER_HOST.', { ...DOCKER, ...UNLESS_SAME_ENGINE }),
  refused(P, 'networks_cli_compatible', 'List `bridge` under `networks`.', { ...DOCKER, ...unlessOneOf('true') }),
  refused(`${P}docker_networks.`, 'driver', 'Use a bridge network.', { ...DOCKER, ...unlessOneOf('bridge') }),
  refused(P, 'extra_opts pids_limit', 'Remove it, or use the keys that are honoured.', PODMAN),
];

const OTHERS: KeyRow[] = [
  honoured('driver.', 'name', 'Any but `docker`, `podman`, `containers`, `default` and `delegated` needs `--image`.'),
  honoured('provisioner.', 'playbooks env config_options ansible_args', 'Each replaces its twin under `ansible`.'),
  honoured('ansible.', 'playbooks env cfg executor.args.ansible_playbook', 'As in Molecule: `true` becomes `True`.'),
  honoured('provisioner.', 'options connection_options', 'As in Molecule.'),
  honoured('provisioner.inventory.', 'hosts group_vars host_vars links', 'See [Inventories](#inventories).'),
  honoured('dependency.', 'name enabled command env', 'A `shell` command runs on this machine, without `env`.'),
  honoured(
    'dependency.options.',
    'role-file requirements-file r ignore-errors',
    'See [Dependencies](dependencies.md).',
  ),
  honoured('scenario.', 'name test_sequence', 'See [Steps](#steps).'),
  honoured('', 'shared_state', 'See [Steps](#steps).'),
  honoured('verifier.', 'name enabled env', 'The verifiers are `ansible` and `testinfra`.'),
  honoured('verifier.', 'directory options additional_files_or_dirs', 'See [testinfra](#testinfra).'),

  harmless('', 'lint provisioner.lint verifier.lint', 'Molecule no longer runs linters. `rolecall preflight` does.'),
  harmless('', 'log provisioner.log', 'They change only what Molecule prints.'),
  harmless('', 'prerun role_name_check', 'The role is always found, under each of its names.'),
  harmless('', 'x-*', 'They only hold YAML anchors.'),
  harmless(
    'scenario.',
    OTHER_SEQUENCES,
    '`rolecall test` reads none of them. The commands for [kept hosts](edit-loop.md#kept-hosts) follow theirs, or refuse it.',
  ),
  harmless('ansible.executor.args.', 'ansible_navigator', 'Only a backend that is refused reads it.'),
  harmless(
    'dependency.options.',
    'force force-with-deps ignore-certs roles-path collections-path p timeout v vv vvv verbose',
    'Rolecall installs the same versions into its own cache, or stops.',
  ),
  harmless(
    '',
    'driver.* driver.options.* provisioner.* provisioner.inventory.* scenario.*',
    'Molecule does not read them for a container.',
  ),

  refused('provisioner.', 'name', 'Use ansible.', unlessOneOf('ansible')),
  refused('ansible.executor.', 'backend', 'Use ansible-playbook.', unlessOneOf('ansible-playbook')),
  refused(
    'driver.options.',
    'managed',
    'Rolecall tests only containers that it starts. Name their image with --image.',
    unlessOneOf('true'),
  ),
];

/** Of `ansible-playbook`, by their long names. */
const OPTIONS: KeyRow[] = [
  honoured('--', 'tags extra-vars inventory user become-user become-method forks', 'As in Molecule.'),
  honoured('--', 'force-handlers diff verbose vault-password-file', 'As in Molecule.'),
  honoured('--', 'skip-tags', 'Under `options` it replaces `molecule-notest` and its kin.'),
  honoured('--', 'become', 'Under `options` it applies to `converge.yml` only.'),
  honoured('--', 'vault-id', 'With several passwords, the job goes to real Ansible.'),
  harmless(
    '--',
    'timeout private-key ssh-common-args ssh-extra-args scp-extra-args sftp-extra-args',
    'No connection goes over SSH.',
  ),
];

export const KEYS: readonly KeyRow[] = [...PLATFORMS, ...OTHERS, ...OPTIONS];

const BY_KEY = new Map(KEYS.flatMap((each) => each.keys.map((key) => [key, each])));

/** The rows of the keys below this one. */
export function rowsBelow(key: string): KeyRow[] {
  return KEYS.filter(({ keys }) => keys.some((each) => each.startsWith(`${key}.`)));
}

/** The row that names the key, or else the one for the rest of its section. */
export function rowOf(key: string): KeyRow | undefined {
  return BY_KEY.get(key) ?? BY_KEY.get(key.replace(/^x-.*/s, 'x-*')) ?? BY_KEY.get(key.replace(/\.[^.]*$/, '.*'));
}
