import { packageManagerOf } from '../../../facts/managers.js';
import { ActionFailure, defineModule } from '../../define.js';

/** `yum` is only another name for the `dnf` action, and `package` needs a module. */
const NO_MODULE = /^(unknown|(ansible\.(builtin|legacy)\.)?yum)$/;
const DNF_4 = /^(ansible\.(builtin|legacy)\.)?dnf$/;

export const packageModule = defineModule({
  args: { use: { type: 'str', default: 'auto' } },
  passesOtherArguments: true,
  async run({ args, given, host, controller }) {
    const { templar, facts } = controller;
    const preferred = templar.resolve(templar.scope.get('ansible_package_use') ?? null);
    const known = args.use === 'auto' ? preferred || facts.get('pkg_mgr') : args.use;
    const manager = typeof known === 'string' ? known : await packageManagerOf(host);
    if (NO_MODULE.test(manager))
      throw new ActionFailure(`Could not find a matching action for the "${manager}" package manager.`);
    const passed = new Map([...given].filter(([name]) => name !== 'use'));
    // Ansible runs the module of that name, which is dnf 4's, and not the action that would choose a back end.
    if (DNF_4.test(manager)) passed.set('use_backend', 'dnf4');
    return controller.runModule(manager.includes('.') ? manager : `ansible.legacy.${manager}`, passed);
  },
});
