import { join } from 'node:path';
import { toJson } from '../../../python/convert.js';
import type { RawDict } from '../../../python/values.js';
import { mergeVars } from '../../../roles/merge-vars.js';
import { findYaml } from '../../../roles/role-files.js';
import type { Inventory } from '../../executor.js';
import type { Loader } from '../load/loader.js';
import { factsOf } from './fact-cache.js';
import { RunHost } from './host.js';

export const LOCAL_NAMES = new Set(['localhost', '127.0.0.1', '::1']);

interface Group {
  vars: RawDict;
  children: Set<string>;
  hosts: Set<RunHost>;
}

/** Hosts and groups, as `add_host` and `group_by` change them. */
export class RunInventory {
  readonly hosts = new Map<string, RunHost>();
  private readonly groups = new Map<string, Group>();
  private implicitLocalhost: RunHost | undefined;
  private readonly variableCache = new Map<string, RawDict>();
  private memberCache: Map<string, string[]> | undefined;

  constructor(
    private readonly given: Inventory,
    private readonly loader: Loader,
  ) {
    this.group('all');
    this.group('ungrouped');
    for (const { name, vars, host } of given.hosts) this.hosts.set(name, this.newHost(name, vars, host));
    for (const { name, groups } of given.hosts) this.addHost(name, groups, new Map());
    for (const [name, { vars, children }] of given.groups) {
      this.group(name).vars = vars;
      for (const child of children) this.addChild(name, child);
    }
  }

  /** Also finds the localhost that Ansible implies, which is in no group. */
  find(name: string): RunHost | undefined {
    const listed = this.hosts.get(name);
    if (listed || !LOCAL_NAMES.has(name)) return listed;
    const local = [...LOCAL_NAMES].map((other) => this.hosts.get(other)).find(Boolean);
    if (local) return local;
    const vars = { ansible_connection: 'local', ansible_python_interpreter: 'python3' };
    this.implicitLocalhost ??= this.newHost(name, new Map(Object.entries(vars)));
    return this.implicitLocalhost;
  }

  get everyHost(): RunHost[] {
    return [...this.hosts.values(), ...(this.implicitLocalhost ? [this.implicitLocalhost] : [])];
  }

  newHost(name: string, vars: RawDict, target?: RunHost['target']): RunHost {
    return new RunHost(name, vars, target, factsOf(name, this.given, this.loader.configuration));
  }

  /** These three say whether anything changed. */
  addHost(name: string, groups: readonly string[], vars: RawDict): boolean {
    const known = this.hosts.get(name);
    const host = known ?? this.newHost(name, vars);
    const text = (from: RawDict): string =>
      JSON.stringify([...vars.keys()].map((key) => toJson(from.get(key) ?? null)));
    const differs = !known || text(host.vars) !== text(vars);
    host.vars = mergeVars(host.vars, vars);
    this.hosts.set(name, host);
    this.forget();
    return [differs, ...groups.map((group) => this.join(host, group))].includes(true);
  }

  join(host: RunHost, group: string): boolean {
    if (group === 'all' || host.groups.has(group)) return false;
    host.groups.add(group);
    this.group(group).hosts.add(host);
    this.forget();
    return true;
  }

  addChild(parent: string, child: string): boolean {
    const { children } = this.group(parent);
    this.group(child);
    if (parent === 'all' || children.has(child) || this.ancestors([parent]).has(child)) return false;
    children.add(child);
    this.forget();
    return true;
  }

  /** The `groups` variable. */
  get members(): Map<string, string[]> {
    this.memberCache ??= new Map(
      Array.from(this.groups.keys(), (name) => [name, this.hostsOf(name).map((host) => host.name)]),
    );
    return this.memberCache;
  }

  groupNames(host: RunHost): string[] {
    if (host === this.implicitLocalhost) return [];
    return host.groups.size === 0 ? ['ungrouped'] : [...this.ancestors(host.groups)].sort();
  }

  /** Group and host variables of the inventory and of `group_vars/` and `host_vars/`, merged in Ansible's order. */
  variables(host: RunHost, playDir: string): RawDict {
    const key = `${host.name}\n${playDir}`;
    let merged = this.variableCache.get(key);
    if (merged) return merged;
    const inventoryDir = this.given.varsDirs[0] ?? playDir;
    const priority = (name: string): number => Number(this.group(name).vars.get('ansible_group_priority') ?? 1);
    const groups = this.groupNames(host).sort((a, b) => this.depth(a) - this.depth(b) || priority(a) - priority(b));
    const files = (folder: string, names: string[]): RawDict[] =>
      [...this.given.varsDirs, playDir].flatMap((dir) =>
        names.map((name) =>
          this.loader.sources.variables(findYaml(join(dir, folder), name, { bareFirst: true, folders: true })),
        ),
      );
    merged = mergeVars(
      ...['all', ...groups].map((name) => this.group(name).vars),
      new Map(
        host.target
          ? [
              ['inventory_dir', inventoryDir],
              ['inventory_file', join(inventoryDir, 'inventory.yml')],
            ]
          : [],
      ),
      ...files('group_vars', ['all']),
      ...files('group_vars', groups),
      host.vars,
      ...files('host_vars', [host.name]),
      new Map(host.target ? [['ansible_connection', 'docker']] : []),
    );
    this.variableCache.set(key, merged);
    return merged;
  }

  private hostsOf(name: string): RunHost[] {
    const all = [...this.hosts.values()];
    if (name === 'all') return all;
    if (name === 'ungrouped') return all.filter((host) => [...host.groups].every((group) => group === name));
    const family = new Set([name]);
    for (const member of family) for (const child of this.group(member).children) family.add(child);
    return [...new Set([...family].flatMap((member) => [...this.group(member).hosts]))];
  }

  private parentsOf(name: string): string[] {
    return [...this.groups].filter(([, group]) => group.children.has(name)).map(([parent]) => parent);
  }

  private ancestors(names: Iterable<string>): Set<string> {
    const found = new Set(names);
    for (const name of found) for (const parent of this.parentsOf(name)) found.add(parent);
    return found;
  }

  private depth(name: string): number {
    return 1 + Math.max(0, ...this.parentsOf(name).map((parent) => this.depth(parent)));
  }

  private group(name: string): Group {
    let group = this.groups.get(name);
    if (!group) {
      group = { vars: new Map(), children: new Set(), hosts: new Set() };
      this.groups.set(name, group);
      this.forget();
    }
    return group;
  }

  private forget(): void {
    this.variableCache.clear();
    this.memberCache = undefined;
  }
}
