import { dirname } from 'node:path';
import type { RawDict } from '../../../python/values.js';
import type { Project } from '../../../roles/project.js';
import { emptyContext, emptyPlay } from './context.js';
import { Loader } from './loader.js';
import { exportedVariables } from './role-placement.js';
import { useRole } from './role-use.js';

/** A role's defaults and vars, with those of its dependencies beneath them. */
export function roleVariables(roleDir: string, project: Project): { defaults: RawDict; vars: RawDict } {
  const loader = new Loader({ project, warn: () => {} });
  const context = emptyContext(emptyPlay(dirname(roleDir)));
  return exportedVariables(useRole(loader, context, { name: roleDir, location: undefined }));
}
