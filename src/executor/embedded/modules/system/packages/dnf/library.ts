import { readFileSync } from 'node:fs';
import { packageFile } from '../../../../../../local/package-files.js';
import { UnsupportedError } from '../../../../../../model/errors.js';
import { ModuleFailure, type ModuleResult } from '../../../define.js';
import { ENGLISH, runProgram } from '../../programs.js';
import { pythonWith, SYSTEM_PYTHONS } from '../bindings.js';
import { type DnfBackEnd, type DnfContext, flattened } from './arguments.js';

const FOLDER = 'src/executor/embedded/modules/system/packages/dnf';
const ATTEMPTED = `(attempted [${SYSTEM_PYTHONS.map((path) => `'${path}'`).join(', ')}])`;

async function couldNotImport({ host, controller: { templar } }: DnfContext, library: string): Promise<string> {
  const named = templar.resolve(templar.scope.get('ansible_python_interpreter') ?? null);
  const python = typeof named === 'string' && !/^auto(_|$)/.test(named) ? named : host.python.executable;
  const { stdout } = await host.run([python, '-c', 'import sys; print(sys.executable, "(" + sys.version + ")")']);
  return `Could not import the ${library} python module using ${stdout.replaceAll('\n', '')}.`;
}

async function installLibdnf5({ host, checkMode }: DnfContext): Promise<void> {
  if (checkMode) {
    throw new ModuleFailure(
      'python3-libdnf5 must be installed to use check mode. If run normally this module can auto-install it, see the auto_install_module_deps option.',
    );
  }
  const argv = ['dnf', 'install', '-y', 'python3-libdnf5'];
  const { rc, stdout, stderr } = await runProgram(host, argv, { env: ENGLISH });
  if (rc !== 0) throw new ModuleFailure(stderr.trimEnd(), { cmd: argv.join(' '), rc, stdout, stderr });
}

/** The Python that has the back end's bindings. Without them the task ends as under Ansible. */
export async function requireBindings(context: DnfContext, backEnd: DnfBackEnd): Promise<string> {
  const { args, host, checkMode } = context;
  const found = await pythonWith(host, backEnd === 'dnf4' ? 'dnf' : 'libdnf5');
  if (found) return found;
  if (backEnd === 'dnf4') {
    const advice =
      'Please install `python3-dnf` package or ensure you have specified the correct ansible_python_interpreter.';
    throw new ModuleFailure(`${await couldNotImport(context, 'dnf')} ${advice} ${ATTEMPTED}`, { results: [] });
  }
  if (args.auto_install_module_deps || checkMode) await installLibdnf5(context);
  const installed = await pythonWith(host, 'libdnf5');
  if (installed) return installed;
  const advice =
    'Ensure python3-libdnf5 package is installed (either manually or via the auto_install_module_deps option) or that you have specified the correct ansible_python_interpreter.';
  throw new ModuleFailure(`${await couldNotImport(context, 'libdnf5')} ${advice} ${ATTEMPTED}.`, { failures: [] });
}

/** What a task sets of dnf's own options, by their names in dnf.conf. */
function optionsOf({ args }: DnfContext) {
  return {
    gpgcheck: !args.disable_gpg_check,
    localpkg_gpgcheck: !args.disable_gpg_check,
    clean_requirements_on_remove: args.autoremove,
    install_weak_deps: args.install_weak_deps,
    best: args.nobest === undefined ? args.best : !args.nobest,
    sslverify: args.sslverify,
    destdir: args.download_only ? args.download_dir : undefined,
  };
}

export interface Answer {
  /** What was done, or in check mode would be, a line for each package. */
  changes: string[];
  /** Remarks that come first among the results. */
  notes: string[];
  listed: ModuleResult[];
}

/** Does a task's work through dnf's library, in dnf4.py or dnf5.py. */
export async function askLibrary(context: DnfContext, backEnd: DnfBackEnd, python: string, names: string[]) {
  const { args, host, checkMode } = context;
  const state = args.state ?? (args.autoremove ? 'absent' : 'present');
  const task = {
    ...args,
    names,
    state: state === 'installed' ? 'present' : state === 'removed' ? 'absent' : state,
    disablerepo: flattened(args.disablerepo),
    enablerepo: flattened(args.enablerepo),
    exclude: flattened(args.exclude),
    options: optionsOf(context),
    check_mode: checkMode,
  };
  const stdin = readFileSync(packageFile(FOLDER, `${backEnd}.py`));
  const ran = await host.run([python, '-I', '-', JSON.stringify(task)], { stdin, env: ENGLISH });
  const last = ran.stdout.trimEnd().split('\n').at(-1) ?? '';
  if (ran.rc !== 0) throw new ModuleFailure(`Task failed: Module failed: ${ran.stderr.trim().split('\n').at(-1)}`);
  const reply = JSON.parse(last) as Answer & { failure?: { msg: string }; unproved?: string };
  if (reply.unproved) throw new UnsupportedError(reply.unproved);
  if (reply.failure) throw new ModuleFailure(reply.failure.msg, reply.failure);
  return reply;
}
