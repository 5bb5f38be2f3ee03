import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filters } from '../../../jinja/filters/index.js';
import { lookups } from '../../../jinja/lookups/index.js';
import type { BorrowedPlugins } from '../../../jinja/plugin.js';
import { tests } from '../../../jinja/tests/index.js';
import { isDirectory } from '../../../local/paths.js';
import { didYouMean } from '../../../model/errors.js';
import type { Borrowing } from '../../../model/events.js';
import { withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import { needsAnsible, type PluginSearch } from '../borrowed/borrower.js';
import { configuredFolders } from '../borrowed/own-plugins.js';
import type { Run } from '../play/run.js';

type PluginKind = Exclude<Borrowing['kind'], 'module'>;

const NATIVE_PLUGINS = { filter: filters, test: tests, lookup: lookups };

const ownPluginNames = new WeakMap<Run, Map<string, Set<string>>>();

/** The names that a plugin folder seems to define, read without Python: files for lookups, dict keys for the others. */
function namesIn(folder: string, kind: PluginKind): Set<string> {
  const files = isDirectory(folder) ? readdirSync(folder).filter((file) => file.endsWith('.py')) : [];
  if (kind === 'lookup') return new Set(files.map((file) => file.slice(0, -'.py'.length)));
  const tables = files.map(
    (file) => readFileSync(join(folder, file), 'utf8').split(/def (?:filters|tests)\(/)[1] ?? '',
  );
  return new Set(tables.flatMap((table) => Array.from(table.matchAll(/["'](\w+)["']\s*:/g), ([, name = '']) => name)));
}

function withoutAnsible(run: Run, { dirs }: PluginSearch): BorrowedPlugins {
  const refuse =
    (kind: PluginKind) =>
    (name: string): never => {
      throw needsAnsible(`The ${kind} "${name}" is not native`, didYouMean(name, NATIVE_PLUGINS[kind].keys()));
    };
  return {
    overrides(kind, name) {
      const known = ownPluginNames.get(run) ?? new Map<string, Set<string>>();
      ownPluginNames.set(run, known);
      const key = `${kind} ${dirs.length}`;
      if (!known.has(key)) {
        const folders = [
          ...dirs.map((dir) => join(dir, `${kind}_plugins`)),
          ...configuredFolders(kind, run.loader.project),
        ];
        known.set(key, new Set(folders.flatMap((folder) => [...namesIn(folder, kind)])));
      }
      return known.get(key)?.has(name) ?? false;
    },
    filter: refuse('filter'),
    test: refuse('test'),
    lookup: refuse('lookup'),
  };
}

function whyInstalled(kind: PluginKind, name: string): string {
  const isNative = NATIVE_PLUGINS[kind].has(withoutBuiltinPrefix(name));
  return isNative ? 'its result depends on the libraries of your Ansible' : 'it is not native';
}

/** What a task's templates may borrow. Each plugin that they take is reported. */
export function pluginsFor(run: Run, search: PluginSearch): BorrowedPlugins {
  const plugins = run.services.borrower?.plugins(search);
  if (!plugins) return withoutAnsible(run, search);
  const noted = <Plugin>(kind: PluginKind, name: string, plugin: Plugin | undefined): Plugin | undefined => {
    if (plugin)
      run.noteBorrowing({
        kind,
        name,
        reason: plugins.overrides(kind, name) ? `a ${kind}_plugins folder has it` : whyInstalled(kind, name),
      });
    return plugin;
  };
  return {
    overrides: (kind, name) => plugins.overrides(kind, name),
    filter: (name) => noted('filter', name, plugins.filter(name)),
    test: (name) => noted('test', name, plugins.test(name)),
    lookup: (name) => noted('lookup', name, plugins.lookup(name)),
  };
}
