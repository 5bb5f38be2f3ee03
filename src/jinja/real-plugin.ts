import { UnsupportedError } from '../model/errors.js';
import type { BorrowedPlugins, TemplateHost } from './plugin.js';

/** Ansible's own form of a native plugin, for a result that depends on its libraries. Undefined with no Ansible. */
export function realPlugin<Kind extends 'filter' | 'lookup'>(
  kind: Kind,
  name: string,
  { borrowed }: TemplateHost,
): ReturnType<BorrowedPlugins[Kind]> | undefined {
  try {
    return borrowed?.[kind](`ansible.builtin.${name}`) as ReturnType<BorrowedPlugins[Kind]> | undefined;
  } catch (error) {
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}
