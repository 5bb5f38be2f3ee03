import type { Scope } from '../../../jinja/plugin.js';
import type { Location } from '../../../model/errors.js';
import type { Follows } from '../../../model/follows.js';
import type { Raw } from '../../../python/values.js';
import type { Context, RoleUse, VariableSources } from './model.js';
import { allDependencies } from './role-placement.js';
import { searchPath } from './search-path.js';

/** Variables that are worked out only when a template asks for them. */
export function lazyVariables<Subject>(
  table: Record<string, (subject: Subject) => Raw | undefined>,
): (subject: Subject) => Scope {
  const getters = new Map(Object.entries(table));
  return (subject) => ({
    get: (name) => getters.get(name)?.(subject),
    names: () => [...getters].filter(([, getter]) => getter(subject) !== undefined).map(([name]) => name),
  });
}

const namesOf = (roles: readonly RoleUse[]): string[] => roles.map((role) => role.name);
const dependentNames = ({ play }: Context): string[] => [...new Set(namesOf(play.roles.flatMap(allDependencies)))];

function ansibleVersion({ release }: Follows): Raw {
  // A part with letters, as in 2.22.0rc1, stays text.
  const [major = 0, minor = 0, revision = 0] = release
    .split('.')
    .map((part) => (/^\d+$/.test(part) ? Number(part) : part));
  return new Map<string, Raw>(Object.entries({ string: release, full: release, major, minor, revision }));
}

const variables = lazyVariables<{ loader: VariableSources; context: Context; location: Location | undefined }>({
  playbook_dir: ({ context }) => context.play.dir,
  ansible_config_file: ({ loader }) => loader.project.configFile ?? null,
  ansible_version: ({ loader }) => ansibleVersion(loader.follows),
  ansible_search_path: ({ context, location }) => searchPath(context, location),
  ansible_play_role_names: ({ context }) => namesOf(context.play.roles),
  role_names: ({ context }) => namesOf(context.play.roles),
  ansible_dependent_role_names: ({ context }) => dependentNames(context),
  ansible_role_names: ({ context }) => [...new Set([...namesOf(context.play.roles), ...dependentNames(context)])],
  role_name: ({ context }) => context.role?.use.shortName,
  ansible_role_name: ({ context }) => context.role?.use.name,
  role_path: ({ context }) => context.role?.use.dir,
  ansible_collection_name: ({ context }) => context.role && (context.role.use.collection ?? null),
  environment: ({ context }) => [...context.environment],
});

/** The magic variables that follow from where a task stands. */
export function contextVariables(loader: VariableSources, context: Context, location: Location | undefined): Scope {
  return variables({ loader, context, location });
}
