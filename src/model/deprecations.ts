// What Ansible has deprecated. The table is held to records of each followed version, in test/deprecations/.
import * as z from 'zod';
import { type Location, location, optionalFlag, optionalText, shownName, text } from './fields.js';

interface Row {
  /** The first version that prints it, if that is not the oldest. */
  since?: string;
  removedIn: string;
  message: string;
  /** `SUBJECT` stands for the name that was used. */
  replacement: string | ((subject: string) => string);
  /** Tells it among what real Ansible prints. The first group is the subject. */
  printedAs?: RegExp;
  /** The word to look for in a template, if it is not the subject. */
  word?: string;
}

export const DEPRECATIONS = {
  'top-level-fact': {
    since: '2.20',
    removedIn: '2.24',
    message: 'A fact as a top-level variable',
    replacement: (name) => `Write ansible_facts['${name.replace(/^ansible_/, '')}'] for ${name}.`,
    printedAs: /INJECT_FACTS_AS_VARS/,
  },
  'vars-dictionary': {
    since: '2.20',
    removedIn: '2.24',
    message: 'The dictionary "vars"',
    replacement: "Write lookup('vars', NAME) for a value, and query('varnames', PATTERN) for names.",
    printedAs: /"vars" dictionary/,
    word: 'vars',
  },
  'play-hosts': {
    removedIn: '2.23',
    message: 'The variable play_hosts',
    replacement: 'Write ansible_play_batch.',
    printedAs: /`play_hosts`/,
    word: 'play_hosts',
  },
  'skipped-reason': {
    since: '2.21',
    removedIn: '2.24',
    message: "A result's skipped_reason",
    replacement: 'Read skip_reason.',
    printedAs: /'skipped_reason'/,
    word: 'skipped_reason',
  },
  'timedout-frame': {
    removedIn: '2.23',
    message: "A result's timedout.frame",
    replacement: 'Set DISPLAY_TRACEBACK to see where a task timed out.',
    printedAs: /`timedout\.frame`/,
    word: 'frame',
  },
  'templated-condition': {
    removedIn: '2.23',
    message: 'A condition inside {{ }}',
    replacement: 'Write the expression without the braces.',
    printedAs: /^Conditionals .* delimiters/,
  },
  'bool-of-other-value': {
    removedIn: '2.23',
    message: 'The bool filter on a value other than true, false, yes, no, on, off, 1 or 0',
    replacement: 'Give it one of those, or use the test "truthy".',
    printedAs: /`bool` filter/,
    word: 'bool',
  },
  'yaml-of-non-string': {
    removedIn: '2.23',
    message: 'Parsing YAML from a value that is no string',
    replacement: 'Leave out SUBJECT, or apply it only to a string.',
    printedAs: /(from_yaml(?:_all)?) filter ignored/,
  },
  'first-found-splitting': {
    removedIn: '2.23',
    message: 'Several files or paths in one string of first_found',
    replacement: 'Give a list.',
    printedAs: /^Automatic splitting/,
    word: 'first_found',
  },
  'template-lookup-option': {
    removedIn: '2.23',
    message: 'An option of the template lookup that has no effect',
    replacement: 'Remove SUBJECT.',
    printedAs: /^(convert_data|jinja2_native) option/,
  },
  'file-not-utf8': {
    removedIn: '2.23',
    message: 'Reading a file that is not UTF-8 as text',
    replacement: 'Convert the file to UTF-8.',
    printedAs: /^File .* could not be decoded/,
    word: 'lookup',
  },
  'empty-args': {
    removedIn: '2.23',
    message: 'An empty "args"',
    replacement: 'Remove the keyword.',
    printedAs: /empty task `args`/,
  },
  'action-mapping': {
    removedIn: '2.23',
    message: 'A mapping under "action" or "local_action"',
    replacement: "Make the module's name the key, with delegate_to: localhost for a local action.",
    printedAs: /mapping for `action`/,
  },
  'key-value-beside-args': {
    removedIn: '2.23',
    message: 'key=value arguments beside "args"',
    replacement: 'Move them under args.',
    printedAs: /legacy k=v args/,
  },
  'ignore-files-string': {
    since: '2.20',
    removedIn: '2.24',
    message: 'A string for ignore_files of include_vars',
    replacement: 'Give a list.',
    printedAs: /'ignore_files' as a string/,
  },
  'apt-module': {
    since: '2.21',
    removedIn: '2.25',
    message: 'The modules apt_key and apt_repository',
    replacement: 'Use ansible.builtin.deb822_repository for SUBJECT.',
    printedAs: /\b(apt_key|apt_repository) has been deprecated/,
  },
  'failure-by-rc': {
    since: '2.22',
    removedIn: '2.24',
    message: 'A module that fails only by its rc',
    replacement: 'Have the module return failed: true.',
    printedAs: /failure from a non-zero `rc`/,
  },
  'follow-redirects-yes-no': {
    removedIn: '2.22',
    message: 'yes or no for follow_redirects',
    replacement: 'Write all for yes, and none for no.',
    printedAs: /'follow_redirects'|follow_redirects parameter/,
  },
  'install-repoquery': {
    removedIn: '2.20',
    message: 'The argument install_repoquery',
    replacement: 'Remove it.',
    printedAs: /install_repoquery/,
  },
  'auto-legacy-interpreter': {
    removedIn: '2.21',
    message: 'auto_legacy as the Python interpreter',
    replacement: 'Write auto or auto_silent.',
    printedAs: /'auto_legacy(?:_silent)?' option/,
  },
  'ansible-managed-setting': {
    removedIn: '2.23',
    message: 'The setting ansible_managed',
    replacement: 'Set a variable named ansible_managed.',
  },
  /** Its versions are in DEPRECATED_SETTINGS. */
  setting: { removedIn: '2.23', message: 'A setting that Ansible drops', replacement: 'Remove SUBJECT.' },
} satisfies Record<string, Row>;

export type DeprecationKind = keyof typeof DEPRECATIONS;

export const rowOf = (kind: DeprecationKind): Row => DEPRECATIONS[kind];

interface DeprecatedSetting extends Partial<Pick<Row, 'since' | 'removedIn'>> {
  /** In `ansible.cfg`, as `section.key`. */
  key?: string;
  variable?: string;
  kind?: DeprecationKind;
}

/** By the names that `ansible-config` gives them. */
export const DEPRECATED_SETTINGS: Record<string, DeprecatedSetting> = {
  AGNOSTIC_BECOME_PROMPT: {
    key: 'privilege_escalation.agnostic_become_prompt',
    variable: 'ANSIBLE_AGNOSTIC_BECOME_PROMPT',
    since: '2.22',
    removedIn: '2.26',
  },
  ANSIBLE_CONNECTION_PATH: {
    key: 'persistent_connection.ansible_connection_path',
    variable: 'ANSIBLE_CONNECTION_PATH',
    removedIn: '2.22',
  },
  DEFAULT_ALLOW_UNSAFE_LOOKUPS: { key: 'defaults.allow_unsafe_lookups' },
  DEFAULT_JINJA2_EXTENSIONS: { key: 'defaults.jinja2_extensions', variable: 'ANSIBLE_JINJA2_EXTENSIONS' },
  DEFAULT_JINJA2_NATIVE: { key: 'defaults.jinja2_native', variable: 'ANSIBLE_JINJA2_NATIVE' },
  DEFAULT_LIBVIRT_LXC_NOSECLABEL: {
    key: 'selinux.libvirt_lxc_noseclabel',
    variable: 'ANSIBLE_LIBVIRT_LXC_NOSECLABEL',
    removedIn: '2.22',
  },
  DEFAULT_MANAGED_STR: { key: 'defaults.ansible_managed', kind: 'ansible-managed-setting' },
  DEFAULT_NULL_REPRESENTATION: { key: 'defaults.null_representation', variable: 'ANSIBLE_NULL_REPRESENTATION' },
  DEFAULT_UNDEFINED_VAR_BEHAVIOR: {
    key: 'defaults.error_on_undefined_vars',
    variable: 'ANSIBLE_ERROR_ON_UNDEFINED_VARS',
  },
  PARAMIKO_HOST_KEY_AUTO_ADD: {
    key: 'paramiko_connection.host_key_auto_add',
    variable: 'ANSIBLE_PARAMIKO_HOST_KEY_AUTO_ADD',
    removedIn: '2.20',
  },
  PARAMIKO_LOOK_FOR_KEYS: {
    key: 'paramiko_connection.look_for_keys',
    variable: 'ANSIBLE_PARAMIKO_LOOK_FOR_KEYS',
    removedIn: '2.20',
  },
  STRING_TYPE_FILTERS: { key: 'jinja2.dont_type_filters', variable: 'ANSIBLE_STRING_TYPE_FILTERS' },
  _TEMPLAR_SANDBOX_MODE: { variable: '_ANSIBLE_TEMPLAR_SANDBOX_MODE' },
};

const OLDEST = '2.19';
const minorOf = (version: string): number => Number(version.split('.')[1]);

/** Whether an ansible-core, such as `2.20` or `2.20.1`, has deprecated this and not yet removed it. */
export function isDeprecatedIn(
  version: string,
  { since = OLDEST, removedIn }: Pick<Row, 'since' | 'removedIn'>,
): boolean {
  return minorOf(since) <= minorOf(version) && minorOf(version) < minorOf(removedIn);
}

/** A deprecation as Ansible, a module or a plugin words it. */
export interface Notice {
  message: string;
  help?: string | undefined;
  /** A version, or a date. */
  removedIn?: string | undefined;
  /** The collection that announces it. Absent for ansible-core, and empty for a plugin of no collection. */
  collection?: string | undefined;
  /** The plugin that called a deprecated part of Ansible's Python API. */
  caller?: Location | undefined;
  /** It is what Ansible says of the code of a collection's module. */
  aboutDependency?: boolean;
}

/** Something deprecated that a run met: one of the table's, or what Ansible's own code said. */
export type Deprecated = { kind: DeprecationKind; subject?: string | undefined } | Notice;

/** The template or expression in which something deprecated was used. */
export interface TemplateUse {
  text: string;
  /** Where it stands in a YAML file, if it knows. */
  location?: Location | undefined;
  /** A template file, and then those that it included. */
  files?: string[] | undefined;
  /** The line being run, in one of those files. */
  line?: number | undefined;
}

export const deprecation = z.object({
  /** A name of Rolecall's, or `other` for one that is told in its author's words. */
  kind: shownName<DeprecationKind | 'other'>(),
  /** What is deprecated. */
  message: text,
  /** The name that was used, such as `ansible_os_family`. */
  subject: optionalText,
  /** A version, or a date. */
  removedIn: optionalText,
  /** `ansible-core`, or a collection. */
  removedFrom: optionalText,
  replacement: optionalText,
  location: location.optional(),
  /** Who can mend it. `scenario` covers the user's playbooks around the role, and settings. */
  owner: shownName<'role' | 'dependency' | 'scenario'>().exactOptional(),
  /** It failed the job, under `--deprecations fail`. */
  failed: optionalFlag,
});
export interface Deprecation extends z.infer<typeof deprecation> {}
