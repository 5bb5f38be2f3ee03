import type { RawDict } from '../../../python/values.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';
import type { Scenario, ScenarioHost } from '../../scenario.js';

/** An inventory, as its sources add to it one after another. */
export class HostsAndGroups {
  readonly hosts = new Map<string, ScenarioHost>();
  readonly groups: Scenario['groups'] = new Map();

  addHost(name: string, group: string, vars: RawDict = new Map()): void {
    const host: ScenarioHost = this.hosts.get(name) ?? { name, groups: [], vars: new Map() };
    this.hosts.set(name, host);
    host.vars = new Map([...host.vars, ...vars]);
    if (group !== 'all' && group !== 'ungrouped' && !host.groups.includes(group)) host.groups.push(group);
  }

  addGroup(name: string, vars: RawDict = new Map()): { children: string[] } {
    const group = this.groups.get(name) ?? { vars: new Map(), children: [] };
    this.groups.set(name, group);
    group.vars = new Map([...group.vars, ...vars]);
    return group;
  }

  addChild(name: string, child: string): void {
    const { children } = this.addGroup(name);
    this.addGroup(child);
    if (name !== 'all' && name !== 'ungrouped' && !children.includes(child)) children.push(child);
  }

  /** A YAML inventory. */
  addTree(tree: Cursor, parent = 'all'): void {
    for (const [name, at] of tree.entries()) {
      const hosts = at.get('hosts');
      this.addChild(parent, name);
      this.addGroup(name, at.get('vars').dict);
      if (typeof hosts.raw === 'string') this.addHost(hosts.text, name);
      for (const [host, vars] of hosts.entries()) this.addHost(host, name, vars.dict);
      this.addTree(at.get('children'), name);
    }
  }

  /** The same as a YAML inventory. */
  get tree(): RawDict {
    const hosts = [...this.hosts.values()];
    const names = new Set(['all', ...this.groups.keys(), ...hosts.flatMap((host) => host.groups)]);
    const groupOf = (name: string): RawDict => {
      const { vars = new Map(), children = [] } = this.groups.get(name) ?? {};
      const members = hosts.filter((host) => name === 'all' || host.groups.includes(name));
      return new Map([
        ['hosts', new Map(members.map((host) => [host.name, host.vars]))],
        ['vars', vars],
        ['children', new Map(children.map((child) => [child, new Map()]))],
      ]);
    };
    return new Map(Array.from(names, (name) => [name, groupOf(name)]));
  }
}
