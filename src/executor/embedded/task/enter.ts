import type { Host } from '../../../host/host.js';
import type { Dict } from '../../../python/values.js';
import type { Route } from './connection.js';
import { interpreterFor } from './interpreter.js';
import type { TaskRun } from './task-run.js';
import { checkTemporaryFiles } from './temporary-files.js';

export const needsNoPython = (builtin: string): boolean => builtin === 'raw' || builtin === 'script';

/** The host as a module sees it, or the module's result where Ansible could not start it. */
export async function enterHost(
  task: TaskRun,
  route: Route,
  builtin: string,
  signal: AbortSignal,
): Promise<Host | Dict> {
  const access = await route.access(signal);
  await checkTemporaryFiles(route, access, builtin, Boolean(task.task.node.get('async')));
  if (needsNoPython(builtin)) return access.host;
  const python = await interpreterFor(route, access);
  return python instanceof Map ? python : access.host.view({ python });
}
