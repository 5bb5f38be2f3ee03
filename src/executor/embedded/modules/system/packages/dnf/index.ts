import { UnsupportedError } from '../../../../../../model/errors.js';
import { packageManagerOf } from '../../../../facts/managers.js';
import { defineModule, ModuleFailure, type ModuleResult } from '../../../define.js';
import { DNF_ARGUMENTS, type DnfContext, flattened } from './arguments.js';
import { Dnf } from './command.js';
import { install, remove, upgrade } from './ensure.js';
import { listPackages } from './list.js';

const STEPS = { present: install, installed: install, latest: upgrade, absent: remove, removed: remove };

async function manage(context: DnfContext): Promise<ModuleResult> {
  const { args, host, checkMode } = context;
  const specs = flattened(args.name);
  if (specs.some((spec) => spec.startsWith('@'))) throw new UnsupportedError('dnf does not manage groups and modules');
  if (!(await host.which('dnf')) && !(await host.which('dnf5')))
    throw new UnsupportedError('The target has no dnf command');
  if (specs.some((spec) => spec.includes(' ') && !/[<>=]/.test(spec))) {
    throw new ModuleFailure(
      'It appears that a space separated string of packages was passed in as an argument. To operate on several packages, pass a comma separated string of packages or a list of packages.',
    );
  }
  const dnf = await Dnf.open(context);
  if (args.list) return { msg: '', results: await listPackages(dnf, args.list) };
  if (args.update_cache && specs.length === 0) {
    await dnf.readRepositories();
    return { msg: 'Cache updated', changed: false, results: [], rc: 0 };
  }

  const { changes, notes } = await STEPS[args.state ?? (args.autoremove ? 'absent' : 'present')](context, dnf, specs);
  const lines = (label: string, side: 'added' | 'removed') =>
    [...new Set(changes.flatMap((change) => change[side]))].sort().map((nevra) => `${label}: ${nevra}`);
  const done = [...lines(args.download_only ? 'Downloaded' : 'Installed', 'added'), ...lines('Removed', 'removed')];
  if (done.length === 0) {
    await dnf.readRepositories();
    return { msg: 'Nothing to do', changed: false, results: notes, rc: 0 };
  }
  context.showDiff({ note: done.join('\n') });
  const msg = checkMode ? 'Check mode: No changes made, but would have if not in check mode' : '';
  return { msg, changed: true, results: [...notes, ...done], rc: 0 };
}

/** Unless it is told which, `dnf` finds its backend from the facts, and reports what it had to gather for that. */
async function detectBackend({ args, host, controller }: DnfContext): Promise<ModuleResult> {
  if (args.use_backend !== 'auto' && args.use_backend !== 'yum') return {};
  const isDnf = (name: unknown) => ['dnf', 'dnf5', 'yum'].includes(String(name));
  if (isDnf(controller.facts.get('pkg_mgr'))) return {};
  const pkg_mgr = await packageManagerOf(host);
  // Ansible loses the fact when the same task also has to report where Python is.
  if (isDnf(pkg_mgr)) return controller.discoversPython ? {} : { ansible_facts: { pkg_mgr } };
  const msg = [
    'Could not detect which major revision of dnf is in use, which is required to determine module backend.',
    'You should manually specify use_backend to tell the module whether to use the dnf4 or dnf5 backend})',
  ];
  return { ansible_facts: { pkg_mgr }, failed: true, msg };
}

const COMMON = {
  args: DNF_ARGUMENTS,
  mutuallyExclusive: [
    ['name', 'list'],
    ['best', 'nobest'],
  ],
  differences: [
    'It drives the `dnf` command, so it works without the Python bindings that Ansible needs.',
    '`results` are sorted by name, where Ansible gives them in no set order.',
    "Failures other than a missing package, file, signature or repository quote the command's words.",
    "On dnf 5, which has not been compared with Ansible, results have dnf 4's form.",
    'The real module is borrowed for `@` groups and modules, `conf_file`, `installroot` and the plugin arguments.',
  ],
};

export const dnf5 = defineModule({ ...COMMON, run: manage });

export const dnf = defineModule({
  ...COMMON,
  async run(context) {
    const detected = await detectBackend(context);
    if (detected.failed) return detected;
    try {
      return { ...detected, ...(await manage(context)) };
    } catch (error) {
      throw error instanceof ModuleFailure ? new ModuleFailure(error.message, { ...detected, ...error.result }) : error;
    }
  },
});
