import { lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { joinPath } from '../paths.js';

/** A folder of the user's. Each `name` is a path below the destination. */
export interface SourceTree {
  files: { source: string; name: string }[];
  folders: string[];
  links: { target: string; name: string }[];
}

function follow(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** A link stays a link when links are not followed, when it is broken, and when it leads back to a folder above it. */
export function readSourceTree(top: string, prefix: string, followLinks: boolean): SourceTree {
  const tree: SourceTree = { files: [], folders: [], links: [] };
  if (!followLinks && lstatSync(top).isSymbolicLink()) {
    return { ...tree, links: [{ target: readlinkSync(top), name: prefix }] };
  }
  const visit = (folder: string, below: string, above: readonly string[]) => {
    const inner: [string, string][] = [];
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const [source, name] = [joinPath(folder, entry.name), joinPath(below, entry.name)];
      const kind = follow(source);
      const circular = kind === 'folder' && above.includes(realpathSync(source));
      if (entry.isSymbolicLink() && (!followLinks || kind === undefined || circular)) {
        tree.links.push({ target: readlinkSync(source), name });
      } else if (kind === 'folder') {
        tree.folders.push(name);
        inner.push([source, name]);
      } else {
        tree.files.push({ source, name });
      }
    }
    for (const [source, name] of inner) visit(source, name, [...above, realpathSync(source)]);
  };
  visit(top, prefix, [realpathSync(top)]);
  return tree;
}
