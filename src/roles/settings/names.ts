/**
 * The ways to set one of Ansible's settings, the strongest of each kind first. A name's form tells its kind:
 * `section.key` is of ansible.cfg, `ansible_name` is a variable, and any other is of the environment.
 */
export type Names = readonly string[];

export const isConfigKey = (name: string): boolean => name.includes('.');
export const isVariable = (name: string): boolean => /^_?ansible_\w+$/.test(name);

const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** Keys of ansible.cfg. One without a section is of `[defaults]`. */
export const cfg = (keys: string): string[] => words(keys).map((key) => (isConfigKey(key) ? key : `defaults.${key}`));

/** Variables of the environment, each without its `ANSIBLE_`. */
export const env = (names: string): string[] => words(names).map((name) => `ANSIBLE_${name}`);

/** Variables of a play, each without its `ansible_`. */
export const vars = (names: string): string[] => words(names).map((name) => `ansible_${name}`);

/** Keys of ansible.cfg, each with the variable of the environment that is named after it. */
export const cfgAndEnv = (keys: string): string[] =>
  cfg(keys).flatMap((key) => [key, `ANSIBLE_${key.replace(/.*\./, '').toUpperCase()}`]);
