import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { didYouMean, type ErrorDetails, InputError, type Location } from '../../../model/errors.js';
import { isDirectory } from '../../../roles/sources.js';
import type { Loader } from './loader.js';
import type { Context } from './model.js';
import { resolveUserPath } from './search-path.js';

export interface RoleFolder {
  dir: string;
  shortName: string;
  collection: string | undefined;
}

export class MissingRoleError extends InputError {
  constructor(
    readonly role: string,
    readonly roots: string[],
    details: ErrorDetails,
  ) {
    super(`The role "${role}" was not found in ${[...new Set(roots)].join(', ')}.`, details);
  }
}

function findInCollections(loader: Loader, context: Context, name: string): RoleFolder | undefined {
  const qualified = /^(\w+\.\w+)\.([\w.]+)$/.exec(name);
  const shortName = qualified?.[2] ?? name;
  for (const collection of qualified?.[1] ? [qualified[1]] : context.collections) {
    const root = loader.collectionDir(collection, context.play.dir);
    const dir = root && join(root, 'roles', ...shortName.split('.'));
    if (dir && isDirectory(dir)) return { dir, shortName, collection };
  }
  return undefined;
}

/** `beside` is the folder of the role that depends on this one. */
export function findRole(
  loader: Loader,
  context: Context,
  name: string,
  { beside, location }: { beside?: string | undefined; location: Location | undefined },
): RoleFolder {
  const inCollection = findInCollections(loader, context, name);
  if (inCollection) return inCollection;
  const { dir: playDir } = context.play;
  const roots = [join(playDir, 'roles'), ...loader.project.rolesPath, ...(beside ? [dirname(beside)] : []), playDir];
  const dir = roots.map((root) => resolveUserPath(root, name)).find(isDirectory);
  // Ansible follows links here, though not to a collection's role.
  if (dir !== undefined) return { dir: realpathSync(dir), shortName: name, collection: undefined };
  const asPath = resolveUserPath(loader.project.cwd, name);
  if (isDirectory(asPath)) return { dir: realpathSync(asPath), shortName: basename(name), collection: undefined };
  const known = roots
    .filter(isDirectory)
    .flatMap((root) => readdirSync(root).filter((entry) => isDirectory(join(root, entry))));
  throw new MissingRoleError(name, roots, {
    location,
    fix: didYouMean(name, known) ?? 'List it in requirements.yml, or add its folder to roles_path.',
  });
}
