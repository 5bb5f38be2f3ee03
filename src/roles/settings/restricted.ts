import { readdirSync } from 'node:fs';
import { isDirectory } from '../../local/paths.js';
import { toBoolean } from '../../python/boolean.js';
import { BECOME_OPTIONS, HONOURED } from './honoured.js';
import { cfg, cfgAndEnv, env, type Names, vars } from './names.js';

/** A setting's value. One of a variable has no folders. */
export interface SettingValue {
  text: string;
  folders(): string[];
}

/** A setting with values that the embedded executor does not follow. */
export interface Restriction {
  names: Names;
  /** The values that are let through, in words. */
  unless: string;
  allows(value: SettingValue): boolean;
}

type Rule = Omit<Restriction, 'names'>;

export const listOf = (text: string): string[] =>
  text
    .split(',')
    .map((part) => part.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter(Boolean);

const oneOf = (...values: string[]): Rule => ({
  unless: values.map((value) => `\`${value}\``).join(', '),
  allows: ({ text }) =>
    values.includes(
      listOf(text)
        .join(',')
        .replace(/^ansible\.(builtin|legacy)\./, ''),
    ),
});
const is = (value: boolean): Rule => ({
  unless: String(value),
  allows: ({ text }) => (toBoolean(text) ?? false) === value,
});
const matching = (pattern: RegExp, unless: string): Rule => ({ unless, allows: ({ text }) => pattern.test(text) });
const EMPTY = matching(/^(|\[\]|\{\})$/, 'empty');
const NUMBER = matching(/^-?\d+$/, 'a whole number');
const POSITIVE = matching(/^[1-9]\d*$/, 'a whole number above 0');
const NO_PLUGINS: Rule = {
  unless: 'folders that hold no plugin',
  allows: (value) =>
    !value
      .folders()
      .filter(isDirectory)
      .some((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).some((file) => /\.py$/.test(file))),
};
const only = (names: Names, rule: Rule): Restriction => ({ names, ...rule });

/** With any other value the job goes to real Ansible. So does a value that Ansible may find wrong. */
export const HANDED_OVER: readonly Restriction[] = [
  only(cfgAndEnv('hash_behaviour'), oneOf('replace')),
  only(cfgAndEnv('strategy'), oneOf('linear')),
  only(cfgAndEnv('jinja2_extensions'), EMPTY),
  only(cfgAndEnv('allow_broken_conditionals'), is(false)),
  only(cfgAndEnv('allow_embedded_templates'), is(true)),
  only(cfgAndEnv('invalid_task_attribute_failed'), is(true)),
  only(cfgAndEnv('null_representation'), EMPTY),
  only([...cfg('duplicate_dict_key'), ...env('DUPLICATE_YAML_DICT_KEY')], oneOf('warn', 'ignore')),
  only(cfgAndEnv('enable_task_debugger'), is(false)),
  only(cfgAndEnv('display_traceback'), oneOf('never')),
  only([...cfgAndEnv('inject_invocation'), ...vars('inject_invocation')], is(false)),
  only(cfgAndEnv('max_diff_size'), oneOf('104448')),
  only(cfgAndEnv('poll_interval'), POSITIVE),
  only([...cfgAndEnv('facts_modules'), ...vars('facts_modules')], oneOf('smart', 'setup')),
  // Ansible fills in the file, host and time where the text has braces or percent signs.
  only(HONOURED.managed, matching(/^[^{%]*$/, 'without `{` and `%`')),
  only(HONOURED.gathering, oneOf('implicit', 'explicit', 'smart')),
  only(HONOURED.forks, POSITIVE),
  ...[HONOURED.verbosity, HONOURED.taskTimeout, HONOURED.factCacheTimeout].map((names) => only(names, NUMBER)),
  ...['timeout', 'remote_port'].map((key) => only(cfgAndEnv(key), NUMBER)),

  only(cfgAndEnv('playbook_vars_root'), oneOf('top')),
  only(cfgAndEnv('precedence'), EMPTY),
  only(cfgAndEnv('run_vars_plugins'), oneOf('demand', 'start')),
  only([...cfg('vars_plugins_enabled'), ...env('VARS_ENABLED')], oneOf('host_group_vars')),
  only([...cfg('vars_host_group_vars.stage'), ...env('VARS_PLUGIN_STAGE')], oneOf('all')),
  only([...cfg('yaml_valid_extensions'), ...env('YAML_FILENAME_EXT')], oneOf('.yml,.yaml,.json')),
  only([...cfg('force_valid_group_names'), ...env('TRANSFORM_INVALID_GROUP_CHARS')], oneOf('never', 'ignore')),
  only(cfgAndEnv('inventory.host_pattern_mismatch'), oneOf('warning', 'ignore')),

  only(cfgAndEnv('vault_identity_list'), EMPTY),
  only(cfgAndEnv('vault_id_match'), EMPTY),
  only(cfgAndEnv('vault_encrypt_salt'), EMPTY),

  ...['action', 'become', 'connection', 'vars'].map((kind) => only(cfgAndEnv(`${kind}_plugins`), NO_PLUGINS)),
  only(cfg('plugin_filters_cfg'), EMPTY),
  only(cfgAndEnv('module_ignore_exts'), EMPTY),
  only(cfgAndEnv('collections_scan_sys_path'), is(true)),
  only(cfgAndEnv('collections_on_ansible_version_mismatch'), oneOf('warning', 'ignore')),

  only(cfgAndEnv('transport'), oneOf('ssh', 'smart', 'paramiko', 'paramiko_ssh', 'docker', 'community.docker.docker')),
  only([...cfgAndEnv('executable'), ...vars('shell_executable')], oneOf('/bin/sh')),
  only(vars('shell_type'), oneOf('sh')),
  only([...cfgAndEnv('admin_users'), ...vars('admin_users')], oneOf('root', 'root,toor')),
  only([...cfgAndEnv('async_dir'), ...vars('async_dir')], oneOf('~/.ansible_async')),
  only([...cfgAndEnv('system_tmpdirs'), ...vars('system_tmpdirs')], oneOf('/var/tmp,/tmp')),
  only([...cfgAndEnv('common_remote_group'), ...vars('common_remote_group')], EMPTY),
  only(cfgAndEnv('keep_remote_files'), is(false)),
  only(cfgAndEnv('module_strict_utf8_response'), is(true)),
  only([...cfgAndEnv('python_module_rlimit_nofile'), ...vars('python_module_rlimit_nofile')], oneOf('0')),
  only(cfgAndEnv('become_password_file'), EMPTY),
  only([...cfg('sudo_become_plugin.chdir'), ...env('SUDO_CHDIR'), ...vars('sudo_chdir')], EMPTY),
  only([...cfg('su_become_plugin.localized_prompts'), ...env('SU_PROMPT_L10N'), ...vars('su_prompt_l10n')], EMPTY),

  // Those for Ansible's own developers.
  only(
    [
      ...env(`COVERAGE_REMOTE_OUTPUT COVERAGE_REMOTE_PATH_FILTER ANSIBALLZ_COVERAGE_CONFIG ANSIBALLZ_DEBUGPY_CONFIG
        ANSIBALLZ_PYDEVD_CONFIG CALLBACK_DISPATCH_ERROR_BEHAVIOR MODULE_METADATA TEMPLAR_SANDBOX_MODE
        TEMPLAR_UNKNOWN_TYPE_CONVERSION TEMPLAR_UNKNOWN_TYPE_ENCOUNTERED TEMPLAR_UNTRUSTED_TEMPLATE_BEHAVIOR`),
      ...vars('coverage_remote_output ansiballz_coverage_config ansiballz_debugpy_config ansiballz_pydevd_config'),
    ].map((name) => `_${name}`),
    EMPTY,
  ),
];

/** These two hand a job over at the first task that they bear on. */
export const HANDED_OVER_BY_TASK: readonly Omit<Restriction, 'allows'>[] = [
  { names: vars('connection'), unless: '`local`, SSH, Docker or Podman' },
  {
    names: [...new Set([...BECOME_OPTIONS.sudo.program, ...BECOME_OPTIONS.su.program])],
    unless: "the method's own program",
  },
];

/** Neither executor calls `docker exec`, or uses a fact cache that outlives the job. */
export const REFUSED: readonly (Restriction & { fix: string })[] = [
  {
    ...only(
      HONOURED.factCache,
      matching(
        /^(ansible\.\w+\.|community\.\w+\.)?(memory|jsonfile|yaml|pickle|redis|memcached|mongodb)$/,
        "a cache of Ansible's or of the community collections",
      ),
    ),
    fix: 'Use memory or jsonfile.',
  },
  {
    ...only([...cfg('docker_connection.extra_cli_args'), ...vars('docker_extra_args')], EMPTY),
    fix: 'To choose a container engine, set DOCKER_HOST.',
  },
  {
    ...only([...cfgAndEnv('podman_extra_args'), ...vars('podman_extra_args')], EMPTY),
    fix: 'To choose a container engine, set DOCKER_HOST.',
  },
  { ...only(vars('docker_extra_env'), EMPTY), fix: 'Give the host an "env", or the play an "environment".' },
  {
    ...only(
      [...cfg('docker_connection.working_dir'), ...env('DOCKER_WORKING_DIR'), ...vars('docker_working_dir')],
      EMPTY,
    ),
    fix: 'Give the tasks a "chdir", or the image a WORKDIR.',
  },
  {
    ...only(
      [...cfg('docker_connection.privileged'), ...env('DOCKER_PRIVILEGED'), ...vars('docker_privileged')],
      is(false),
    ),
    fix: 'Remove it.',
  },
];
