import { cfg, cfgAndEnv, env, type Names, vars } from './names.js';

export interface HarmlessSettings {
  /** What they are, for the compatibility page. */
  about: string;
  why: string;
  names: Names;
}

const COLOURS =
  'changed console_prompt debug deprecate diff_add diff_lines diff_remove doc_constant doc_deprecated doc_link doc_module doc_plugin doc_reference error highlight included ok skip unreachable verbose warn';
const prefixed = (prefix: string, names: string): string => names.replace(/\S+/g, `${prefix}$&`);

/** Keys of one section, whose variables in the environment have a prefix of their own. */
const section = (name: string, prefix: string, keys: string): string[] => [
  ...cfg(prefixed(`${name}.`, keys)),
  ...env(prefixed(prefix, keys.toUpperCase())),
];

/** The settings that cannot change a result. */
export const HARMLESS: readonly HarmlessSettings[] = [
  {
    about: 'Colours, cows, warnings, logs and callbacks',
    why: 'They change only what Ansible prints or logs. Rolecall writes its own reports.',
    names: [
      ...section('colors', 'COLOR_', COLOURS),
      '_ANSIBLE_SECRETS_INPUT_FILES',
      ...cfgAndEnv(`force_color nocolor nocows cow_selection action_warnings deprecation_warnings devel_warning
        system_warnings localhost_warning validate_action_group_metadata debug log_path log_filter log_verbosity
        verbose_to_stderr display_args_to_stdout display_skipped_hosts show_custom_stats stdout_callback
        callbacks_enabled callback_plugins privilege_escalation.agnostic_become_prompt`),
      ...cfg('cowpath cowsay_enabled_stencils docsite_root_url bin_ansible_callbacks diff.context'),
      ...env('COW_PATH COW_ACCEPTLIST LOAD_CALLBACK_PLUGINS DIFF_CONTEXT'),
      ...vars('deprecation_warnings'),
      'NO_COLOR',
    ],
  },
  {
    about: "Modules' notes in the target's log",
    why: 'They say only that a module was called.',
    names: [
      ...cfgAndEnv('no_target_syslog syslog_facility target_log_info'),
      ...vars('no_target_syslog syslog_facility target_log_info'),
    ],
  },
  {
    about: 'The address, port, keys and passwords of a host, and all of SSH and Paramiko',
    why: "Each host is its container, reached as by Ansible's docker connection, which reads none of these. That holds for `pipelining` under `[ssh_connection]` too.",
    names: [
      ...cfgAndEnv('host_key_checking private_key_file remote_port timeout connection_password_file'),
      ...cfgAndEnv('connection.ssh_agent connection.ssh_agent_executable connection.ssh_agent_key_lifetime'),
      ...section('ssh_connection', 'SSH_', 'control_path control_path_dir host_key_checking password_mechanism'),
      ...section('ssh_connection', 'SSH_', 'pipelining retries timeout transfer_method usetty verbosity'),
      ...section('ssh_connection', '', 'pkcs11_provider scp_executable scp_extra_args sftp_batch_mode sftp_executable'),
      ...section('ssh_connection', '', 'sftp_extra_args ssh_args ssh_common_args ssh_executable ssh_extra_args'),
      ...section('ssh_connection', '', 'sshpass_prompt'),
      ...section('paramiko_connection', 'PARAMIKO_', 'banner_timeout host_key_auto_add host_key_checking pty timeout'),
      ...section('paramiko_connection', 'PARAMIKO_', 'look_for_keys private_key_file proxy_command record_host_keys'),
      ...section('paramiko_connection', 'PARAMIKO_', 'remote_user use_rsa_sha2_algorithms'),
      ...cfg('connection.retries paramiko_connection.remote_port'),
      ...env('PRIVATE_KEY PRIVATE_KEY_PASSPHRASE REMOTE_PARAMIKO_PORT'),
      ...vars(`host port password timeout host_key_checking control_path control_path_dir private_key private_key_file
        private_key_passphrase scp_executable scp_extra_args sftp_batch_mode sftp_executable sftp_extra_args
        sshpass_prompt`),
      ...vars(
        prefixed(
          'ssh_',
          `host port pass password password_mechanism host_key_checking pipelining pkcs11_provider private_key
          private_key_file private_key_passphrase retries args common_args executable extra_args transfer_method
          timeout use_tty verbosity`,
        ),
      ),
      ...vars(
        prefixed(
          'paramiko_',
          'host port user pass password host_key_checking private_key_file proxy_command timeout use_rsa_sha2_algorithms',
        ),
      ),
    ],
  },
  {
    about: 'How to reach the container engine',
    why: 'Rolecall started the containers, and has its own way to them.',
    names: [
      ...section('docker_connection', 'DOCKER_', 'timeout'),
      ...env('PODMAN_EXECUTABLE'),
      ...vars(`docker_host docker_timeout docker_api_version docker_ca_cert docker_ca_path docker_client_cert
        docker_client_key docker_docker_host docker_tls docker_tls_hostname docker_validate_certs podman_host
        podman_executable`),
    ],
  },
  {
    about: 'Inventory sources and plugins',
    why: 'The scenario is the inventory.',
    names: [
      ...cfgAndEnv('inventory inventory_plugins'),
      ...section('inventory', 'INVENTORY_', 'any_unparsed_is_failed export'),
      ...cfg(`inventory.enable_plugins inventory_ignore_extensions inventory.ignore_extensions inventory_ignore_patterns
        inventory.ignore_patterns inventory.unparsed_is_failed inventory.inventory_unparsed_warning`),
      ...env(prefixed('INVENTORY_', 'ENABLED IGNORE IGNORE_REGEX UNPARSED_FAILED UNPARSED_WARNING')),
    ],
  },
  {
    about: 'Prompts for passwords',
    why: 'They are left unanswered, and a task that needs the password fails.',
    names: cfgAndEnv('ask_pass ask_vault_pass privilege_escalation.become_ask_pass'),
  },
  {
    about: 'Galaxy',
    why: 'No play reads them. `ansible-galaxy` does, when Rolecall has it install requirements.',
    names: [
      ...section(
        'galaxy',
        'GALAXY_',
        `cache_dir collections_path_warning collection_skeleton collection_skeleton_ignore disable_gpg_verify
        display_progress gpg_keyring ignore_signature_status_codes required_valid_signature_count role_skeleton
        role_skeleton_ignore server server_list server_timeout token_path`,
      ),
      ...cfg('galaxy.ignore_certs'),
      ...env('GALAXY_IGNORE GALAXY_COLLECTION_IMPORT_POLL_FACTOR GALAXY_COLLECTION_IMPORT_POLL_INTERVAL'),
    ],
  },
  {
    about: "Ansible's other commands",
    why: '`ansible-playbook` does not read them.',
    names: [
      ...cfgAndEnv('editor pager module_args playbook_dir doc_fragment_plugins vault_encrypt_identity'),
      ...cfg('module_name'),
      ...['EDITOR', 'PAGER'],
    ],
  },
  {
    about: "Ansible's own workings",
    why: 'They change its speed, or where it keeps its own files on your machine.',
    names: [
      ...cfgAndEnv('retry_files_enabled retry_files_save_path old_plugin_cache_clear cache_plugins'),
      ...cfgAndEnv('worker_session_isolation'),
      ...vars('worker_session_isolation'),
      ...cfg('local_tmp internal_poll_interval module_compression fact_caching_prefix'),
      ...env('LOCAL_TEMP CACHE_PLUGIN_PREFIX WORKER_SHUTDOWN_POLL_COUNT WORKER_SHUTDOWN_POLL_DELAY'),
      ...vars('module_compression local_become_strip_preamble local_become_success_timeout'),
    ],
  },
  {
    about: 'Settings that only another one brings into play',
    why: 'That one is handed over: `strategy`, `enable_task_debugger` or `vault_id_match`.',
    names: cfgAndEnv('strategy_plugins task_debugger_ignore_errors vault_identity'),
  },
  {
    about: 'Settings that are left over',
    why: 'In 2.19 they have no effect.',
    names: [
      ...cfgAndEnv('jinja2_native error_on_undefined_vars su'),
      ...cfg('allow_unsafe_lookups jinja2.dont_type_filters'),
      ...env('STRING_TYPE_FILTERS'),
    ],
  },
  {
    about: 'Windows, network devices, LXC and SELinux',
    why: 'A target is a Linux container without SELinux, and a task that names such a connection or method is handed over.',
    names: [
      '_ANSIBLE_ANSIBALLZ_PWSH_COMPRESSION',
      ...cfgAndEnv(`cliconf_plugins httpapi_plugins netconf_plugins terminal_plugins network_group_modules
        use_persistent_connections win_async_startup_timeout selinux.libvirt_lxc_noseclabel`),
      ...section('persistent_connection', 'PERSISTENT_', 'command_timeout connect_retry_timeout connect_timeout'),
      ...section('persistent_connection', 'PERSISTENT_', 'control_path_dir'),
      ...section('runas_become_plugin', 'RUNAS_', 'user flags'),
      ...cfg(`persistent_connection.ansible_connection_path netconf_connection.ssh_config powershell.async_dir
        powershell.remote_tmp runas_become_plugin.password winrm.kinit_env_vars selinux.special_context_filesystems`),
      ...env('CONNECTION_PATH NETCONF_SSH_CONFIG RUNAS_PASS SELINUX_SPECIAL_FS'),
      ...vars('win_async_startup_timeout runas_user runas_flags runas_pass psrp_* winrm_*'),
      '_ANSIBLE_CONNECTION_PATH',
    ],
  },
];
