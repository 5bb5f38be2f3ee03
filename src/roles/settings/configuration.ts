import { readFileSync } from 'node:fs';
import { InputError, type Location, messageOf, UnsupportedError } from '../../model/errors.js';
import { toBoolean } from '../../python/boolean.js';
import type { Raw } from '../../python/values.js';

/** The settings of `ansible.cfg` and `ANSIBLE_*` that change what a run does, and that we follow. */
export interface Configuration {
  forceHandlers: boolean;
  privateRoleVars: boolean;
  errorOnMissingHandler: boolean;
  injectFacts: boolean;
  gathering: string;
  forks: number;
  verbosity: number;
  managed: string | undefined;
  runTags: string[];
  skipTags: string[];
  /** Values for keywords that neither the task nor anything around it sets. */
  keywordDefaults: Map<string, Raw>;
  /** The first setting that we cannot follow. */
  refusal: UnsupportedError | undefined;
}

/** `section.key` and its variable. */
type SettingName = readonly [key: string, variable: string];
const setting = (key: string, variable = `ANSIBLE_${key.replace(/.*\./, '').toUpperCase()}`): SettingName => [
  key.includes('.') ? key : `defaults.${key}`,
  variable,
];

const KEYWORD_DEFAULTS: Record<string, SettingName> = {
  become: setting('privilege_escalation.become'),
  become_user: setting('privilege_escalation.become_user'),
  become_method: setting('privilege_escalation.become_method'),
  become_flags: setting('privilege_escalation.become_flags'),
  become_exe: setting('privilege_escalation.become_exe'),
  any_errors_fatal: setting('any_errors_fatal'),
  no_log: setting('no_log'),
  timeout: setting('task_timeout'),
};

/** Settings that change what a run does, each with the only values under which we do as Ansible does. */
export const REFUSED_SETTINGS: readonly (readonly [SettingName, ...(string | boolean)[]])[] = [
  [setting('hash_behaviour'), 'replace'],
  [setting('strategy'), 'linear'],
  [setting('jinja2_extensions'), '', '[]'],
  [setting('allow_broken_conditionals'), false],
  [setting('allow_embedded_templates'), true],
  [setting('invalid_task_attribute_failed'), true],
  [setting('playbook_vars_root'), 'top'],
  [setting('precedence'), ''],
  [setting('run_vars_plugins'), 'demand', 'start'],
  [setting('vars_plugins_enabled', 'ANSIBLE_VARS_ENABLED'), 'host_group_vars', 'ansible.builtin.host_group_vars'],
  [setting('facts_modules'), 'smart', 'setup', 'ansible.builtin.setup', 'ansible.legacy.setup'],
  [setting('executable'), '/bin/sh'],
  [setting('null_representation'), ''],
  [setting('duplicate_dict_key', 'ANSIBLE_DUPLICATE_YAML_DICT_KEY'), 'warn', 'ignore'],
  [setting('force_valid_group_names', 'ANSIBLE_TRANSFORM_INVALID_GROUP_CHARS'), 'never', 'ignore'],
  [setting('yaml_valid_extensions', 'ANSIBLE_YAML_FILENAME_EXT'), ''],
  [setting('enable_task_debugger'), false],
  [setting('inventory.host_pattern_mismatch'), 'warning', 'ignore'],
];

interface Found {
  value: string;
  /** As the user wrote it. */
  name: string;
  location?: Location;
}

function readIni(file: string): Map<string, Found> {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${messageOf(error)}`);
  }
  const entries = new Map<string, Found>();
  let section = '';
  text.split(/\r?\n/).forEach((line, index) => {
    section = /^\[(.+?)\]/.exec(line)?.[1] ?? section;
    const [, name, value] = /^\s*(\w+)\s*[=:](.*)$/.exec(line) ?? [];
    if (name === undefined || value === undefined) return;
    const bare = value
      .replace(/\s;.*/, '')
      .trim()
      .replace(/^(["'])(.*)\1$/, '$2');
    entries.set(`${section}.${name.toLowerCase()}`, {
      name,
      value: bare,
      location: { file, line: index + 1, column: 1 },
    });
  });
  return entries;
}

export function readConfiguration(file: string | undefined, env: Record<string, string | undefined>): Configuration {
  const ini = file === undefined ? new Map<string, Found>() : readIni(file);
  const find = ([key, name]: SettingName): Found | undefined => {
    const value = env[name];
    return value === undefined ? ini.get(key) : { name, value };
  };
  const text = (name: SettingName): string | undefined => find(name)?.value;
  const flag = (name: SettingName, fallback: boolean): boolean => toBoolean(text(name) ?? fallback) ?? false;
  const list = (name: SettingName): string[] =>
    text(name)
      ?.split(',')
      .map((part) => part.trim())
      .filter(Boolean) ?? [];
  const managed = ini.get('defaults.ansible_managed');
  const fixed = REFUSED_SETTINGS.flatMap(([name, ...allowed]) => {
    const found = find(name);
    return found && !allowed.some((value) => value === found.value || value === toBoolean(found.value)) ? [found] : [];
  });
  // Ansible fills in the file, host and time where the text has braces or percent signs.
  const refused = fixed[0] ?? (managed && /[{%]/.test(managed.value) ? managed : undefined);
  return {
    forceHandlers: flag(setting('force_handlers'), false),
    privateRoleVars: flag(setting('private_role_vars'), false),
    errorOnMissingHandler: flag(setting('error_on_missing_handler'), true),
    injectFacts: flag(setting('inject_facts_as_vars', 'ANSIBLE_INJECT_FACT_VARS'), true),
    gathering: text(setting('gathering')) ?? 'implicit',
    forks: Number(text(setting('forks'))) || 5,
    verbosity: Number(text(setting('verbosity'))) || 0,
    managed: managed?.value,
    runTags: list(setting('tags.run', 'ANSIBLE_RUN_TAGS')),
    skipTags: list(setting('tags.skip', 'ANSIBLE_SKIP_TAGS')),
    keywordDefaults: new Map(
      Object.entries(KEYWORD_DEFAULTS).flatMap(([keyword, name]) => {
        const value = text(name);
        return value ? [[keyword, value] as const] : [];
      }),
    ),
    refusal:
      refused &&
      new UnsupportedError(`The embedded executor cannot follow the setting ${refused.name} = ${refused.value}.`, {
        location: refused.location,
        fix: 'Remove the setting, or run with --engine ansible.',
      }),
  };
}
