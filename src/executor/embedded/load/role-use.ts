import { join, parse, relative } from 'node:path';
import { isDirectory, namesIn } from '../../../local/paths.js';
import { didYouMean, InputError, type Location } from '../../../model/errors.js';
import { toBoolean } from '../../../python/boolean.js';
import { toJson } from '../../../python/convert.js';
import { pyStr } from '../../../python/repr.js';
import { type Raw, type RawDict, sourceText } from '../../../python/values.js';
import { findRole, missingRole, type RoleFolder, roleNameIn } from '../../../roles/find-role.js';
import { argumentSpecsFile, metaFile, type RolePart, rolePart } from '../../../roles/role-files.js';
import {
  asList,
  checkKeywords,
  checkKeywordValues,
  describeRaw,
  KEYWORDS,
  listAt,
} from '../../../roles/tasks/keywords.js';
import { locationOf } from '../../../yaml/locations.js';
import { varsOf } from './context.js';
import type { Loader } from './loader.js';
import type { Context, RoleUse } from './model.js';

export interface RoleRequest {
  name: string;
  /** The entry of `roles` or `dependencies`: its keywords and parameters. */
  entry?: RawDict;
  /** For `include_role` and `import_role`. */
  include?: { from: Partial<Record<RolePart, string>>; allowDuplicates: boolean; validate: boolean; vars: RawDict };
  location: Location | undefined;
}

/** Reads one entry of `roles` or `dependencies`. */
export function readRoleEntry(loader: Loader, context: Context, list: Raw[], index: number): RoleRequest {
  const entry = list[index] ?? null;
  const location = locationOf(list, index);
  const named = roleNameIn(entry);
  if (named === null || Array.isArray(named) || named instanceof Map) {
    throw new InputError(`A role is given by its name, or by a mapping with "role", not by ${describeRaw(entry)}.`, {
      location,
    });
  }
  if (sourceText(entry)?.includes(',')) {
    throw new InputError(`Ansible refuses a comma in "${sourceText(entry)}", as an old style role requirement.`, {
      location,
      fix: 'Write it as a mapping, with the name under "role".',
    });
  }
  const name = pyStr(loader.resolveStatic(named, context, location) ?? '');
  return entry instanceof Map ? { name, entry, location } : { name, location };
}

function findPart(
  { follows }: Loader,
  { dir }: RoleFolder,
  part: RolePart,
  { include, location }: RoleRequest,
): string | undefined {
  const from = include?.from[part];
  const folder = join(dir, part);
  const found = rolePart(dir, part, from);
  if (from === undefined) return found;
  if (found !== undefined && !relative(dir, found).startsWith('..')) return found;
  if (!isDirectory(folder) && !follows.has('role-file-failures')) return undefined;
  const names = namesIn(folder).map((file) => parse(file).name);
  throw new InputError(`The role has no ${part}/${from}.`, { location, fix: didYouMean(parse(from).name, names) });
}

/** The task that Ansible puts first in a role that has `argument_specs` for its entry point. */
function validationTask(loader: Loader, folder: RoleFolder, entryPoint: string, params: RawDict): RawDict | undefined {
  const specs = loader.sources.variables(argumentSpecsFile(folder.dir)).get('argument_specs');
  const spec = specs instanceof Map ? specs.get(entryPoint) : undefined;
  if (!(spec instanceof Map) || spec.size === 0) return undefined;
  const description = sourceText(spec.get('short_description'));
  const dict = (entries: Record<string, Raw>): RawDict => new Map(Object.entries(entries));
  return dict({
    name: `Validating arguments against arg spec '${entryPoint}'${description === undefined ? '' : ` - ${description}`}`,
    'ansible.builtin.validate_argument_spec': dict({
      argument_spec: spec.get('options') ?? new Map(),
      provided_arguments: params,
      validate_args_context: dict({
        type: 'role',
        name: folder.shortName,
        argument_spec_name: entryPoint,
        path: folder.dir,
      }),
    }),
    tags: ['always'],
  });
}

function identify(dir: string, { name, entry, include }: RoleRequest, params: RawDict): string {
  const text = (raw: Raw | undefined): unknown =>
    raw instanceof Map ? [...raw].map(([key, value]) => [key, toJson(value)]).sort() : asList(raw).map(toJson);
  const parts = [params, entry?.get('when'), entry?.get('tags'), include?.vars ?? entry?.get('vars')].map(text);
  return JSON.stringify([name, dir, include?.from, parts]);
}

/** Reads a role and its dependencies, but none of their tasks. `dependents` are the roles that led to it. */
export function useRole(
  loader: Loader,
  context: Context,
  request: RoleRequest,
  dependents: readonly string[] = [],
): RoleUse {
  const { entry = new Map() as RawDict, include, location } = request;
  const search = { ...loader.roleSearch(context), beside: dependents.at(-1) };
  const folder = findRole(request.name, search);
  if (!folder) throw missingRole(request.name, search, location);
  const { dir, collection } = folder;
  if (dependents.includes(dir)) {
    throw new InputError(`The role "${request.name}" depends on itself.`, {
      location,
      fix: 'Take it out of "dependencies".',
    });
  }
  if (collection === undefined) loader.addPluginDir(dir);
  const meta = loader.sources.variables(metaFile(dir));
  checkKeywords(meta, "role's meta file");
  const collections = [
    ...(collection ? [collection] : []),
    ...asList(meta.get('collections')).flatMap((name) => sourceText(name) ?? []),
  ];
  const isKeyword = (key: Raw): boolean => KEYWORDS.role.has(String(key));
  checkKeywordValues(entry, isKeyword);
  const params: RawDict = new Map([...entry].filter(([key]) => !isKeyword(key)));
  const dependencies = listAt(meta, 'dependencies');
  const inside = { ...context, collections };
  const duplicates = loader.resolveStatic(meta.get('allow_duplicates') ?? false, context, location) ?? false;
  return {
    ...folder,
    name: collection ? `${collection}.${folder.shortName}` : folder.shortName,
    identity: identify(dir, request, params),
    allowDuplicates: include?.allowDuplicates ?? toBoolean(duplicates) ?? false,
    keywords: new Map([...entry].filter(([key]) => isKeyword(key) && key !== 'vars')),
    params,
    entryVars: include?.vars ?? varsOf(entry),
    defaults: loader.sources.variables(findPart(loader, folder, 'defaults', request)),
    vars: loader.sources.variables(findPart(loader, folder, 'vars', request)),
    collections,
    dependencies: dependencies.map((_, index) =>
      useRole(loader, inside, readRoleEntry(loader, context, dependencies, index), [...dependents, dir]),
    ),
    tasksFile: findPart(loader, folder, 'tasks', request),
    handlersFile: findPart(loader, folder, 'handlers', request),
    validation:
      include?.validate === false ? undefined : validationTask(loader, folder, include?.from.tasks ?? 'main', params),
  };
}
