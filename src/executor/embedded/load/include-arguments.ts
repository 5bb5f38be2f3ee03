import { didYouMean, InputError, UnsupportedError } from '../../../model/errors.js';
import { toBoolean } from '../../../python/boolean.js';
import { pyRepr, pyStr } from '../../../python/repr.js';
import { Deferred, type Raw, type RawDict, type Value } from '../../../python/values.js';
import type { RolePart } from '../../../roles/role-files.js';
import { includeTarget } from '../../../roles/tasks/action.js';
import { checkKeywords, describeRaw } from '../../../roles/tasks/keywords.js';
import { locationOf } from '../../../yaml/locations.js';
import type { Loader } from './loader.js';
import type { Task } from './model.js';
import type { RoleRequest } from './role-use.js';

const ROLE_PARTS: RolePart[] = ['tasks', 'handlers', 'vars', 'defaults'];
const PART_FILES = ROLE_PARTS.map((part) => `${part}_from`);
const ROLE_ARGUMENTS = ['name', 'role', 'allow_duplicates', 'rolespec_validate', 'public', ...PART_FILES];

const VALID_ARGUMENTS = new Map([
  ['import_tasks', ['file', '_raw_params']],
  ['include_tasks', ['file', '_raw_params', 'apply']],
  ['import_role', ROLE_ARGUMENTS],
  ['include_role', [...ROLE_ARGUMENTS, 'apply']],
]);

export const isDynamicInclude = ({ action }: Task): boolean =>
  action.builtin === 'include_tasks' || action.builtin === 'include_role';

export function checkIncludeArguments(loader: Loader, task: Task): void {
  const { builtin = '', args } = task.action;
  const valid = VALID_ARGUMENTS.get(builtin);
  if (!valid) return;
  const { location } = task;
  for (const key of args.keys()) {
    if (valid.includes(String(key))) continue;
    if (key === 'rescuable' && builtin === 'include_role' && loader.follows.has('role-file-failures')) {
      loader.refusal ??= new UnsupportedError('"rescuable" is not supported.', {
        location,
        fix: 'Run with --engine ansible.',
      });
      continue;
    }
    const text = key === '_raw_params';
    throw new InputError(text ? `${builtin} takes no free text.` : `${builtin} has no argument "${String(key)}".`, {
      location: locationOf(task.node.get(task.action.name), key) ?? location,
      fix: text ? 'Give the role as "name".' : (didYouMean(String(key), valid) ?? 'Variables go under "vars".'),
    });
  }
  if ((includeTarget(task) ?? '') === '') {
    throw new InputError(`${builtin} needs ${builtin.endsWith('role') ? 'the "name" of a role' : 'a file'}.`, {
      location,
    });
  }
  const apply = args.has('apply') ? args.get('apply') : new Map();
  if (!(apply instanceof Map))
    throw new InputError(`"apply" must be a mapping, not ${describeRaw(apply)}.`, { location });
  checkKeywords(apply, 'block');
  for (const key of PART_FILES) {
    const file = args.get(key);
    if (file === undefined || typeof file === 'string' || file instanceof Deferred) continue;
    throw new InputError(`"${key}" must be a file's name, not ${describeRaw(file)}.`, { location });
  }
  if (builtin.startsWith('import') && task.loop) {
    throw new InputError(`${builtin} cannot loop.`, { location, fix: `Use ${builtin.replace('import', 'include')}.` });
  }
}

/** Reads the arguments of `include_role` or `import_role`. */
export function roleRequest(
  task: Task,
  resolve: (raw: Raw) => Value | undefined,
): RoleRequest & { public: boolean | undefined } {
  const argument = (name: string): Value | undefined => resolve(task.action.args.get(name) ?? null) ?? undefined;
  const flag = (name: string): boolean | undefined => {
    const value = argument(name);
    if (value === undefined) return undefined;
    const isOn = toBoolean(value);
    if (isOn === undefined)
      throw new InputError(`"${name}" must be true or false, not ${pyRepr(value)}.`, { location: task.location });
    return isOn;
  };
  const from: Partial<Record<RolePart, string>> = {};
  for (const part of ROLE_PARTS) {
    const file = argument(`${part}_from`);
    if (file !== undefined) from[part] = pyStr(file);
  }
  const vars = task.node.get('vars');
  return {
    name: pyStr(argument('name') ?? argument('role') ?? ''),
    include: {
      from,
      allowDuplicates: flag('allow_duplicates') ?? true,
      validate: flag('rolespec_validate') ?? true,
      vars: vars instanceof Map ? vars : (new Map() as RawDict),
    },
    public: flag('public'),
    location: task.location,
  };
}
