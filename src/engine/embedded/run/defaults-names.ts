import { locationOf } from '../../../yaml/locations.js';
import { INSTALL_ANSIBLE, noSuchModule } from '../borrower.js';
import { BUILTIN_MODULES, builtinName } from '../playbook/module-names.js';
import type { TaskRun } from './task-run.js';

/** Ansible refuses `module_defaults` for a module that it cannot find, whether or not a task uses it. */
export async function checkDefaultsAreInstalled({ task, run, search }: TaskRun): Promise<void> {
  const { loader, services } = run;
  for (const defaults of task.context.moduleDefaults) {
    for (const name of Array.from(defaults.keys(), String)) {
      if (name.startsWith('group/') || builtinName(name) || loader.hasOwnModule(name)) continue;
      const location = locationOf(defaults, name);
      if (!services.borrower) {
        loader.warn(
          `module_defaults names "${name}", which cannot be looked up without Ansible. ${INSTALL_ANSIBLE}`,
          location,
        );
      } else if (!(await services.borrower.findModule(name, search))) {
        throw noSuchModule(name, BUILTIN_MODULES, location);
      }
    }
  }
}
