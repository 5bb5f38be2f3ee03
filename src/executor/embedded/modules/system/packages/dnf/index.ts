import { packageManagerOf } from '../../../../facts/managers.js';
import { defineModule, ModuleFailure, type ModuleResult } from '../../../define.js';
import { DNF_ARGUMENTS, type DnfBackEnd, type DnfContext } from './arguments.js';
import { manage } from './manage.js';

const BACK_ENDS = new Map<unknown, DnfBackEnd>([
  ['dnf', 'dnf4'],
  ['dnf4', 'dnf4'],
  ['yum4', 'dnf4'],
  ['dnf5', 'dnf5'],
]);

/** Unless it is told which, `dnf` takes its back end from the facts, and reports what it had to gather for that. */
async function chooseBackEnd({ host, controller }: DnfContext, asked: string) {
  const name = asked === 'auto' || asked === 'yum' ? (controller.facts.get('pkg_mgr') ?? asked) : asked;
  if (name === 'yum') throw new ModuleFailure('Could not find a dnf module backend for ansible.legacy.yum.');
  const known = BACK_ENDS.get(name);
  if (known) return { backEnd: known, gathered: {} };
  const pkg_mgr = await packageManagerOf(host);
  const backEnd = BACK_ENDS.get(pkg_mgr);
  // Ansible loses the fact when the same task also has to report where Python is.
  return { backEnd, gathered: backEnd && controller.discoversPython ? {} : { ansible_facts: { pkg_mgr } } };
}

const NO_BACK_END = [
  'Could not detect which major revision of dnf is in use, which is required to determine module backend.',
  'You should manually specify use_backend to tell the module whether to use the dnf4 or dnf5 backend})',
];

const COMMON = {
  mutuallyExclusive: [
    ['name', 'list'],
    ['best', 'nobest'],
  ],
  differences: [
    'The real module is borrowed for `@` groups and modules, and on dnf 5 for a wildcard of installed packages under `best`.',
  ],
};

export const dnf5 = defineModule({ ...COMMON, args: DNF_ARGUMENTS, run: (context) => manage(context, 'dnf5') });

export const dnf = defineModule({
  ...COMMON,
  args: { ...DNF_ARGUMENTS, use_backend: { type: 'str', default: 'auto' } },
  async run(context): Promise<ModuleResult> {
    const { backEnd, gathered } = await chooseBackEnd(context, context.args.use_backend);
    if (!backEnd) return { ...gathered, failed: true, msg: NO_BACK_END };
    try {
      return { ...gathered, ...(await manage(context, backEnd)) };
    } catch (error) {
      throw error instanceof ModuleFailure ? new ModuleFailure(error.message, { ...gathered, ...error.result }) : error;
    }
  },
});
