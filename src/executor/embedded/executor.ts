import type { LocalHost } from '../../host/local-host.js';
import type { Follows } from '../../model/follows.js';
import type { Project } from '../../roles/project.js';
import { Sources } from '../../roles/sources.js';
import type { AnsibleInstall, Executor } from '../executor.js';
import type { Borrower } from './borrowed/borrower.js';
import { Loader } from './load/loader.js';
import { loadPlaybook } from './load/plays.js';
import { unlistedSetting } from './load/unlisted-settings.js';
import { nativeModules } from './modules/index.js';
import { packBorrowedModules } from './play/installed-names.js';
import { runPlaybook } from './play/playbook.js';

export { checkPlaybook } from './load/check-playbook.js';

export interface EmbeddedOptions {
  /** The Ansible to borrow from, if there is one. */
  ansible?: () => Promise<AnsibleInstall | undefined>;
  /** The version to behave as, which must be that of `ansible`. Default: `DEFAULT_FOLLOWS`. */
  follows?: Follows | undefined;
}

/** What the runs of one project share. */
interface Workspace {
  sources: Sources;
  borrower: Promise<Borrower | undefined>;
  /** By working folder. */
  localhosts: Map<string, Promise<LocalHost>>;
}

export function createEmbeddedExecutor({ ansible, follows }: EmbeddedOptions = {}): Executor {
  const workspaces = new Map<string, Workspace>();
  let isClosed = false;

  async function borrowerFor(project: Project): Promise<Borrower | undefined> {
    const install = await ansible?.();
    return install && (await import('./borrowed/index.js')).openBorrower(install, project);
  }

  function workspaceOf(project: Project): Workspace {
    const key = JSON.stringify(project);
    const workspace = workspaces.get(key) ?? {
      sources: new Sources(project.vaultPasswordFile),
      localhosts: new Map(),
      borrower: borrowerFor(project),
    };
    workspaces.set(key, workspace);
    return workspace;
  }

  return {
    name: 'embedded',
    async warmUp({ playbook, project, extraVars }) {
      try {
        if (isClosed) return;
        const { sources, borrower } = workspaceOf(project);
        await nativeModules();
        const loader = new Loader({ project, extraVars, follows, sources, warn: () => {} });
        await packBorrowedModules(loader, await borrower, loadPlaybook(loader, playbook), () => isClosed);
      } catch {
        // The run meets the same trouble, and tells of it.
      }
    },
    async run(request) {
      const { project, extraVars } = request;
      const workspace = workspaceOf(project);
      const borrower = await workspace.borrower;
      const loader = new Loader({
        project,
        extraVars,
        follows,
        repeat: request.repeat,
        deadline: request.deadline,
        sources: workspace.sources,
        deprecated: (deprecation) => request.emit({ type: 'deprecation', deprecation }),
        warn: (warning) => request.emit({ type: 'warning', warning }),
      });
      loader.refusal ??= await unlistedSetting(loader.configuration.given, await ansible?.());
      return runPlaybook(request, {
        loader,
        borrower,
        async localhost(cwd) {
          request.onLocalTask?.();
          const { startLocalHost } = await import('../../host/local-host.js');
          const local = workspace.localhosts.get(cwd) ?? startLocalHost({ cwd, env: project.env });
          workspace.localhosts.set(cwd, local);
          return (await local).host;
        },
      });
    },
    async close() {
      isClosed = true;
      const open = [...workspaces.values()].flatMap(({ borrower, localhosts }) => [borrower, ...localhosts.values()]);
      workspaces.clear();
      await Promise.allSettled(open.map(async (resource) => (await resource)?.close()));
    },
  };
}
