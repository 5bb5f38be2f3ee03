import { UnsupportedError } from '../model/errors.js';
import { type Behaviour, DEFAULT_FOLLOWS } from '../model/follows.js';
import type { Filter, Lookup, PluginContext } from './plugin.js';

export const behavesAs = ({ templar }: PluginContext, behaviour: Behaviour): boolean =>
  (templar.host.follows ?? DEFAULT_FOLLOWS).has(behaviour);

/** This call needs the followed version's own plugin, and there is none to borrow. */
export class PluginNotLentError extends UnsupportedError {}

function notLent(kind: string, name: string): never {
  throw new PluginNotLentError(`In this version of Ansible, the ${kind} "${name}" must be borrowed for this call.`, {
    fix: 'Run with --engine ansible.',
  });
}

/** A native filter that leaves some calls to the real one. */
export function borrowingFilter(
  name: string,
  native: Filter,
  borrows: (...call: Parameters<Filter>) => boolean,
): Filter {
  return (...call) => {
    if (!borrows(...call)) return native(...call);
    return (call[3].templar.host.borrowed?.filter(`ansible.builtin.${name}`) ?? notLent('filter', name))(...call);
  };
}

export function borrowingLookup(
  name: string,
  native: Lookup,
  borrows: (...call: Parameters<Lookup>) => boolean,
): Lookup {
  return (...call) => {
    if (!borrows(...call)) return native(...call);
    return (call[2].templar.host.borrowed?.lookup(`ansible.builtin.${name}`) ?? notLent('lookup', name))(...call);
  };
}
