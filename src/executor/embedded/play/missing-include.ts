import { join } from 'node:path';
import { isDirectory, isFile } from '../../../local/paths.js';
import { findRole, rootsOf } from '../../../roles/find-role.js';
import { rolePart } from '../../../roles/role-files.js';
import type { Loader } from '../load/loader.js';
import type { Context } from '../load/model.js';
import type { RoleRequest } from '../load/role-use.js';
import { findTasksFile } from '../load/search-path.js';
import type { Inclusion } from '../task/item.js';

function missingFile({ follows }: Loader, path: string): string {
  const noAccess = `Could not find or access '${path}' on the Ansible Controller`;
  const cause = `[Errno 2] No such file or directory: '${path}'`;
  if (follows.has('plainer-messages')) return `Unable to retrieve file contents. ${noAccess}: ${cause}`;
  return `${noAccess}: Unable to retrieve file contents.
${noAccess}.
If you are using a module and expect the file to exist on the remote, see the remote_src option: ${cause}`;
}

function missingPart({ follows }: Loader, dir: string, { include }: RoleRequest): string | undefined {
  for (const part of ['vars', 'defaults', 'tasks', 'handlers'] as const) {
    const from = include?.from[part];
    if (from === undefined || rolePart(dir, part, from) || !follows.has('role-file-failures')) continue;
    return isDirectory(join(dir, part))
      ? `Could not find specified file in role: ${part}/${from}`
      : `Could not find specified file in role, its '${part}/' is not usable.`;
  }
  return undefined;
}

/** Ansible's message for an include that fails because its file or role is not there. */
export function whyMissing(loader: Loader, context: Context, inclusion: Inclusion): string | undefined {
  if ('file' in inclusion) {
    const path = findTasksFile(context, inclusion.file, true);
    return isFile(path) ? undefined : missingFile(loader, path);
  }
  const { name } = inclusion.role;
  const search = loader.roleSearch(context);
  const role = findRole(name, search);
  if (role) return missingPart(loader, role.dir, inclusion.role);
  const roots = rootsOf(search).join(':');
  return loader.follows.has('plainer-messages')
    ? `The role '${name}' was not found in: ${roots}`
    : `the role '${name}' was not found in ${roots}`;
}
