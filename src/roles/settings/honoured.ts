import { cfg, cfgAndEnv, env, type Names, vars } from './names.js';

/** What `sudo` and `su` each call an option. Their own names outrank the common ones. */
const becomeOption = (method: string, option: string, key: string, common: Names): Names => [
  ...vars(`${method}_${option}`),
  ...env(`${method}_${option}`.toUpperCase()),
  ...cfg(`${method}_become_plugin.${key}`),
  ...common,
];

const becomeOptions = (method: string): Record<'user' | 'flags' | 'password' | 'program', Names> => {
  const common = (name: string): Names => [...vars(name), ...cfgAndEnv(`privilege_escalation.${name}`)];
  return {
    user: becomeOption(method, 'user', 'user', common('become_user')),
    flags: becomeOption(method, 'flags', 'flags', common('become_flags')),
    password: becomeOption(method, 'pass', 'password', [...vars('become_pass become_password'), ...env('BECOME_PASS')]),
    program: becomeOption(method, 'exe', 'executable', common('become_exe')),
  };
};

export const BECOME_OPTIONS = { sudo: becomeOptions('sudo'), su: becomeOptions('su') };

const ofBothMethods = (option: 'user' | 'flags' | 'password'): Names => [
  ...new Set([...BECOME_OPTIONS.sudo[option], ...BECOME_OPTIONS.su[option]]),
];

/** The settings that both executors follow. Each is set in a case of test/parity/cases/settings/. */
export const HONOURED = {
  remoteUser: [...vars('docker_user user ssh_user'), ...cfgAndEnv('remote_user')],
  become: [...vars('become'), ...cfgAndEnv('privilege_escalation.become')],
  becomeMethod: [...vars('become_method'), ...cfgAndEnv('privilege_escalation.become_method')],
  becomeUser: ofBothMethods('user'),
  becomeFlags: ofBothMethods('flags'),
  becomePassword: ofBothMethods('password'),
  becomeSameUser: cfgAndEnv('privilege_escalation.become_allow_same_user'),
  pipelining: [...vars('pipelining'), ...env('PIPELINING'), ...cfg('connection.pipelining pipelining')],
  remoteTmp: [...vars('remote_tmp'), ...env('REMOTE_TMP REMOTE_TEMP'), ...cfg('remote_tmp')],
  worldReadableTemp: [
    ...vars('shell_allow_world_readable_temp'),
    ...env('SHELL_ALLOW_WORLD_READABLE_TEMP'),
    ...cfg('allow_world_readable_tmpfiles'),
  ],
  interpreter: [...vars('python_interpreter'), ...env('PYTHON_INTERPRETER'), ...cfg('interpreter_python')],
  interpreterFallback: vars('interpreter_python_fallback'),

  anyErrorsFatal: cfgAndEnv('any_errors_fatal'),
  noLog: cfgAndEnv('no_log'),
  taskTimeout: cfgAndEnv('task_timeout'),
  diff: [...cfg('diff.always'), ...env('DIFF_ALWAYS')],
  forceHandlers: cfgAndEnv('force_handlers'),
  errorOnMissingHandler: cfgAndEnv('error_on_missing_handler'),
  privateRoleVars: cfgAndEnv('private_role_vars'),
  forks: cfgAndEnv('forks'),
  verbosity: cfgAndEnv('verbosity'),
  managed: cfg('ansible_managed'),
  runTags: [...cfg('tags.run'), ...env('RUN_TAGS')],
  skipTags: [...cfg('tags.skip'), ...env('SKIP_TAGS')],

  gathering: cfgAndEnv('gathering'),
  injectFacts: [...cfg('inject_facts_as_vars'), ...env('INJECT_FACT_VARS')],
  factCache: [...cfg('fact_caching'), ...env('CACHE_PLUGIN')],
  factCachePlace: [...cfg('fact_caching_connection'), ...env('CACHE_PLUGIN_CONNECTION')],
  factCacheTimeout: [...cfg('fact_caching_timeout'), ...env('CACHE_PLUGIN_TIMEOUT')],

  home: cfgAndEnv('home'),
  rolesPath: cfgAndEnv('roles_path'),
  /** Up to 2.18 it had a second name. */
  collectionsPath: cfgAndEnv('collections_path collections_paths'),
  libraryPath: cfgAndEnv('library'),
  moduleUtilsPath: cfgAndEnv('module_utils'),
  filterPluginsPath: cfgAndEnv('filter_plugins'),
  testPluginsPath: cfgAndEnv('test_plugins'),
  lookupPluginsPath: cfgAndEnv('lookup_plugins'),
  vaultPasswordFile: cfgAndEnv('vault_password_file'),
} satisfies Record<string, Names>;
