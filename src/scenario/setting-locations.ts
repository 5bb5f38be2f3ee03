import type { Location } from '../model/errors.js';
import type { Cursor } from '../yaml/schema/cursor.js';

/** Where each `section.key` of `config`, and each of Ansible's variables in `env`, stands. */
export function locateSettings(config: Cursor, env: Cursor): Record<string, Location> {
  const keys = config
    .entries()
    .flatMap(([section, entries]) =>
      entries.entries().map(([key, at]) => [`${section}.${key.toLowerCase()}`, at] as const),
    );
  const variables = env.entries().filter(([name]) => /^_?ANSIBLE_/.test(name));
  return Object.fromEntries([...keys, ...variables].map(([name, at]) => [name, at.keyLocation]));
}
