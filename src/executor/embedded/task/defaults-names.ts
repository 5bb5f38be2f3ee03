import { BUILTIN_MODULES } from '../../../roles/tasks/module-names.js';
import { INSTALL_ANSIBLE, noSuchModule } from '../borrowed/borrower.js';
import { foreignDefaults } from '../load/foreign-defaults.js';
import type { TaskRun } from './task-run.js';

/** Ansible refuses `module_defaults` for a module that it cannot find, whether or not a task uses it. */
export async function checkDefaultsAreInstalled({ task, run, search }: TaskRun): Promise<void> {
  const { loader, services } = run;
  for (const { name, location } of foreignDefaults(loader, task.context)) {
    if (name.startsWith('group/')) continue;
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
