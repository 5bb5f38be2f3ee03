import { packageManagerOf } from '../../../facts/managers.js';
import { defineModule, ModuleFailure } from '../../define.js';

export const packageModule = defineModule({
  args: { use: { type: 'str', default: 'auto' } },
  passesOtherArguments: true,
  async run({ args, given, host, controller }) {
    const { templar, facts } = controller;
    const preferred = templar.resolve(templar.scope.get('ansible_package_use') ?? null);
    const known = args.use === 'auto' ? preferred || facts.get('pkg_mgr') : args.use;
    const manager = typeof known === 'string' ? known : await packageManagerOf(host);
    if (manager === 'unknown')
      throw new ModuleFailure(`Could not find a matching action for the "${manager}" package manager.`);
    const passed = new Map([...given].filter(([name]) => name !== 'use'));
    // Naming the backend keeps dnf from detecting it again and reporting it as a fact.
    if (['dnf', 'yum'].includes(manager) && !passed.has('use_backend')) passed.set('use_backend', 'dnf4');
    return controller.runModule(manager.includes('.') ? manager : `ansible.legacy.${manager}`, passed);
  },
});
