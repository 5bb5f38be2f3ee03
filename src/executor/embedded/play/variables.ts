import type { Scope } from '../../../jinja/plugin.js';
import { createTemplar } from '../../../jinja/templar.js';
import type { Location } from '../../../model/errors.js';
import { emptyContext, emptyPlay } from '../load/context.js';
import type { Context } from '../load/model.js';
import { lazyVariables } from '../load/play-variables.js';
import { layeredScope, variableScope } from '../load/precedence.js';
import { pluginsFor } from '../task/borrowing.js';
import type { RunHost } from './host.js';
import { LazyMapping } from './lazy-mapping.js';
import type { Batch, Run } from './run.js';

const namesOf = (hosts: readonly RunHost[]): string[] => hosts.map((host) => host.name);
const remaining = (hosts: readonly RunHost[]): string[] => namesOf(hosts.filter((host) => !host.progress.removed));

export const runVariables = lazyVariables<Run>({
  groups: (run) => run.inventory.members,
  ansible_check_mode: (run) => run.request.checkMode ?? false,
  ansible_diff_mode: (run) => run.loader.configuration.keywordDefaults.has('diff'),
  ansible_forks: (run) => run.loader.configuration.forks,
  ansible_verbosity: (run) => run.loader.configuration.verbosity,
  ansible_run_tags: (run) => run.tags,
  ansible_skip_tags: (run) => run.skipTags,
  ansible_inventory_sources: (run) => run.request.inventory.varsDirs,
  ansible_playbook_python: (run) => run.services.borrower?.install.python ?? 'python3',
});

const hostVariables = lazyVariables<{ run: Run; host: RunHost }>({
  inventory_hostname: ({ host }) => host.name,
  inventory_hostname_short: ({ host }) => (/^[\d.]+$/.test(host.name) ? host.name : host.name.split('.')[0]),
  group_names: ({ run, host }) => run.inventory.groupNames(host),
});

const batchVariables = lazyVariables<Batch>({
  ansible_play_name: (batch) => batch.name,
  ansible_play_hosts_all: (batch) => namesOf(batch.playHosts),
  ansible_play_hosts: (batch) => remaining(batch.playHosts),
  ansible_play_batch: (batch) => remaining(batch.hosts),
  play_hosts: (batch) => remaining(batch.hosts),
  hostvars: ({ run, play }) => allHostVariables(run, play.context.play.dir),
});

/** Those of a play, which `hostvars` does not show. */
const PLAY_VARIABLE = /^(environment|role_names|ansible_(search_path|(play_|dependent_)?role_names))$/;

function scopeOf(run: Run, host: RunHost, context: Context, location: Location | undefined, more: Scope[]): Scope {
  const inventory = run.inventory.variables(host, context.play.dir);
  const { facts, included, assigned } = host;
  const magic = layeredScope([hostVariables({ run, host }), runVariables(run), ...more]);
  return variableScope(run.loader, context, { host: { inventory, facts, included, assigned }, magic, location });
}

/** One host's entry in `hostvars`: what it has outside any play, templated by its own variables. */
function variablesOutsidePlay(run: Run, host: RunHost, dir: string): LazyMapping {
  const context = emptyContext(emptyPlay(dir));
  const scope = scopeOf(run, host, context, undefined, []);
  const withOthers = layeredScope([new Map([['hostvars', allHostVariables(run, dir)]]), scope]);
  const templar = createTemplar(withOthers, {
    ...run.loader.templateHost(context, undefined),
    borrowed: pluginsFor(run, { dirs: run.loader.pluginDirs, collections: [] }),
  });
  return new LazyMapping(
    'HostVarsVars',
    () => [...scope.names()].filter((name) => !PLAY_VARIABLE.test(name)),
    (name) => {
      const raw = PLAY_VARIABLE.test(name) ? undefined : scope.get(name);
      return raw === undefined ? undefined : templar.lazy(raw);
    },
  );
}

/** Answers for the implied localhost too, though it does not list it. */
function allHostVariables(run: Run, dir: string): LazyMapping {
  return new LazyMapping(
    'HostVars',
    () => [...run.inventory.hosts.keys()],
    (name) => {
      const host = run.inventory.find(name);
      return host && variablesOutsidePlay(run, host, dir);
    },
  );
}

export function taskScope(batch: Batch, host: RunHost, context: Context, location: Location | undefined): Scope {
  return scopeOf(batch.run, host, context, location, [batchVariables(batch)]);
}
