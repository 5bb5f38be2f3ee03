import type { BorrowedPlugins } from '../../../jinja/plugin.js';
import type { OpenBorrower, PluginSearch } from './borrower.js';
import { Lender } from './lender.js';
import { borrowModules, type GroupFinder, groupFinder, type ModuleFinder } from './modules.js';
import { dirsWithPlugins } from './own-plugins.js';
import { borrowPlugins } from './plugins.js';

interface Loans {
  findModule: ModuleFinder;
  findGroup: GroupFinder;
  plugins: BorrowedPlugins;
}

/** Ansible never forgets a plugin folder, so each set of them has a lender of its own, started on first use. */
export const openBorrower: OpenBorrower = (install, project) => {
  const lenders: Lender[] = [];
  const byPluginDirs = new Map<string, Loans>();
  const byDirs = new Map<string, Loans>();

  function open(dirs: readonly string[]): Loans {
    let started: Lender | undefined;
    const lender = (): Lender => {
      if (started === undefined) {
        started = new Lender(install, project, dirs);
        lenders.push(started);
      }
      return started;
    };
    return {
      findModule: borrowModules(lender),
      findGroup: groupFinder(lender),
      plugins: borrowPlugins(lender, dirs, project),
    };
  }

  function loansFor({ dirs }: PluginSearch): Loans {
    const key = dirs.join('\0');
    let loans = byDirs.get(key);
    if (loans === undefined) {
      const pluginDirs = dirsWithPlugins(dirs);
      loans = byPluginDirs.get(pluginDirs.join('\0')) ?? open(pluginDirs);
      byPluginDirs.set(pluginDirs.join('\0'), loans);
      byDirs.set(key, loans);
    }
    return loans;
  }

  return {
    install,
    findGroup: (name, search) => loansFor(search).findGroup(name, search.collections),
    findModule: (name, search) => loansFor(search).findModule(name, search.collections),
    plugins: (search) => loansFor(search).plugins,
    async close() {
      await Promise.all(lenders.splice(0).map((lender) => lender.close()));
    },
  };
};
