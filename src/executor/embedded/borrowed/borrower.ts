import type { BorrowedPlugins } from '../../../jinja/plugin.js';
import type { Notice } from '../../../model/deprecations.js';
import { didYouMean, type Location, UnsupportedError } from '../../../model/errors.js';
import type { Dict } from '../../../python/values.js';
import type { Project } from '../../../roles/project.js';
import type { AnsibleInstall } from '../../executor.js';
import type { ModuleContext } from '../modules/define.js';

/** Where a task's names are looked up, besides the project's paths and ansible-core. */
export interface PluginSearch {
  /** The playbooks' and roles' folders loaded so far. Each may hold `library/`, `module_utils/` and `*_plugins/`. */
  dirs: readonly string[];
  /** The `collections` in force, in order. */
  collections: readonly string[];
}

/** What a native module gets, with the arguments templated but neither checked nor converted. */
export type BorrowedCall = Omit<ModuleContext<unknown>, 'args'>;

export interface BorrowedModule {
  /** Fully qualified, after redirects. A module of a `library/` folder keeps its short name. */
  name: string;
  /** What Ansible says as it finds a module that is deprecated. */
  notices: Notice[];
  /** Changes with its code, and with that of all that it imports. */
  digest(): Promise<string>;
  /** The result as the module gave it. Rejects with UnsupportedError if it needs an action plugin that cannot be run. */
  run(call: BorrowedCall): Promise<Dict>;
}

/** Lends the embedded executor the real modules, filters, tests and lookups that it has no native form of. */
export interface Borrower {
  readonly install: AnsibleInstall;
  /** Undefined when Ansible would not find it either. */
  findModule(name: string, search: PluginSearch): Promise<BorrowedModule | undefined>;
  /** The modules of a `group/` of `module_defaults`. Undefined when it is not installed. */
  findGroup(name: string, search: PluginSearch): Promise<string[] | undefined>;
  /** Called for each task, so it must be cheap. The executor reports what templates take from it. */
  plugins(search: PluginSearch): BorrowedPlugins;
  close(): Promise<void>;
}

/** Called once for each engine and project. It should start no process until something is borrowed. */
export type OpenBorrower = (install: AnsibleInstall, project: Project) => Borrower;

export const INSTALL_ANSIBLE = 'Run again with --ansible 2.19, which installs it.';

export function needsAnsible(reason: string, hint?: string): UnsupportedError {
  return new UnsupportedError(`${reason}, and there is no Ansible to borrow it from.`, {
    fix: hint ? `${hint} If not: ${INSTALL_ANSIBLE}` : INSTALL_ANSIBLE,
  });
}

export function noSuchModule(name: string, known: Iterable<string>, location?: Location): UnsupportedError {
  return new UnsupportedError(`The module "${name}" is in no library folder, installed collection or ansible-core.`, {
    location,
    fix: didYouMean(name, known) ?? 'List its collection in requirements.yml.',
  });
}
