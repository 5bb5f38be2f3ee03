import { dirname, isAbsolute, join, resolve } from 'node:path';
import { searchedPaths } from '../../../jinja/lookups/find-file.js';
import { exists, isFile, resolveUserPath } from '../../../local/paths.js';
import type { Location } from '../../../model/errors.js';
import type { Context } from './model.js';

function taskDirs({ role }: Context, location: Location | undefined): string[] {
  const dirs = role ? [role.use, ...role.parents.toReversed()].map((use) => use.dir) : [];
  return location && !dirs.includes(dirname(location.file)) ? [...dirs, dirname(location.file)] : dirs;
}

/** `ansible_search_path`: the task's roles, innermost first, then its own folder, then the playbook's. */
export function searchPath(context: Context, location: Location | undefined): string[] {
  const dirs = taskDirs(context, location);
  return dirs.includes(context.play.dir) ? dirs : [...dirs, context.play.dir];
}

export type FoundFile = { path: string } | { message: string };

/** Finds the `src` of `copy` or `template`, or a file of variables. The message is Ansible's. */
export function findTaskFile(
  context: Context,
  location: Location | undefined,
  folder: string,
  name: string,
): FoundFile {
  const dirs = taskDirs(context, location);
  const searched = searchedPaths({ dirs, baseDir: context.play.dir, inRole: context.role !== undefined }, folder, name);
  const path = name === '' ? undefined : searched.find(exists);
  if (path !== undefined) return { path };
  const places = /^[~/]/.test(name) ? '' : `\nSearched in:\n\t${searched.join('\n\t')}`;
  return {
    message: `Could not find or access '${name}'${places} on the Ansible Controller.\nIf you are using a module and expect the file to exist on the remote, see the remote_src option`,
  };
}

/** The folders that the includes above a task lead to: the nearest one's as written, then each beneath its parent's. */
function includeTrails({ includeDirs }: Context): string[] {
  const trails: string[] = [];
  for (const dir of includeDirs) {
    const inner = trails.at(-1) ?? '';
    trails.push(isAbsolute(inner) ? inner : join(dir, inner));
  }
  return [...new Set(trails)];
}

/** The file that `include_tasks` or `import_tasks` names, or the place where Ansible says that it is missing. */
export function findTasksFile(context: Context, name: string, dynamic: boolean): string {
  const { role, play, handler } = context;
  const trails = includeTrails(context);
  let dirs = [...trails.flatMap((trail) => [resolve(play.dir, trail), play.dir]), play.dir];
  if (role) {
    const part = handler ? 'handlers' : 'tasks';
    const around = (dir: string): string[] => [
      join(dir, part),
      join(dir, 'tasks'),
      dir,
      join(play.dir, part),
      play.dir,
    ];
    const [own, nested] = [around(role.use.dir), trails.flatMap((trail) => around(resolve(role.use.dir, part, trail)))];
    dirs = dynamic ? [...own, ...nested] : [...nested, ...own];
  }
  return dirs.map((dir) => resolveUserPath(dir, name)).find(isFile) ?? resolveUserPath(play.dir, name);
}
