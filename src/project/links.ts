import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { mkdir, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cachePath, fillFolderOnce } from '../local/cache.js';
import { statOf } from '../local/paths.js';
import { scratchFolder } from '../local/scratch.js';
import { collectionFolder } from '../roles/find-role.js';
import type { Project } from '../roles/project.js';

type Link = [path: string, folder: string];

/** Links for the names that the search path does not already lead to the right folder. */
function linksFor(
  requested: Map<string, string>,
  roots: string[],
  placeIn: (root: string, name: string) => string,
  shelf: string,
): Link[] {
  return [...requested].flatMap(([name, folder]): Link[] => {
    const first = roots.map((root) => placeIn(root, name)).find(statOf);
    const isRight = first !== undefined && realpathSync(first) === realpathSync(folder);
    return isRight ? [] : [[placeIn(shelf, name), folder]];
  });
}

/** Puts a folder of links first on the search paths, so that each name leads to the folder chosen for it. */
export async function withLinks(
  project: Project,
  roles: Map<string, string>,
  collections: Map<string, string>,
): Promise<Project> {
  const roleLinks = linksFor(roles, project.rolesPath, join, 'roles');
  const collectionLinks = linksFor(collections, project.collectionsPath, collectionFolder, 'collections');
  const links = [...roleLinks, ...collectionLinks];
  if (links.length === 0) return project;
  const name = createHash('sha256').update(JSON.stringify(links)).digest('hex').slice(0, 24);
  const fill = async (draft: string): Promise<void> => {
    for (const [path, folder] of links) {
      await mkdir(dirname(join(draft, path)), { recursive: true });
      await symlink(folder, join(draft, path));
    }
  };
  // A cache that cannot be written only costs time.
  const top = await fillFolderOnce(cachePath('projects', name), fill).catch(() =>
    fillFolderOnce(join(scratchFolder(), name), fill),
  );
  return {
    ...project,
    rolesPath: [...(roleLinks.length > 0 ? [join(top, 'roles')] : []), ...project.rolesPath],
    collectionsPath: [...(collectionLinks.length > 0 ? [join(top, 'collections')] : []), ...project.collectionsPath],
    links: [...(project.links ?? []), ...links.map(([path, folder]): Link => [join(top, path), folder])],
  };
}
