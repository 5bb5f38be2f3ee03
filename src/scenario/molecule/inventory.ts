import { basename, dirname, join, resolve } from 'node:path';
import { namesIn, statOf } from '../../local/paths.js';
import { UnsupportedError } from '../../model/errors.js';
import type { RawDict } from '../../python/values.js';
import { loadYamlFile } from '../../yaml/load.js';
import { Cursor } from '../../yaml/schema/cursor.js';
import { existingPath } from '../existing-path.js';
import type { Scenario, ScenarioHost } from '../scenario.js';
import type { Notes } from './notes.js';
import type { Platform } from './platforms.js';

/** Gathers hosts, groups and variables from all the places where a Molecule scenario may have them. */
export class InventoryReader {
  readonly hosts: ScenarioHost[] = [];
  readonly groups: Scenario['groups'] = new Map();
  readonly varsDirs: string[] = [];

  /** With no platforms, the hosts are those that the inventory names. */
  constructor(
    private readonly platforms: Platform[],
    private readonly dir: string,
    private readonly notes: Notes,
  ) {
    for (const { name, groups, at } of platforms) {
      const children = at.get('children').texts();
      this.hosts.push({ name, groups: [...groups, ...children], vars: new Map() });
      for (const group of groups) for (const child of children) this.addChild(group, child);
    }
  }

  /** `provisioner.inventory` */
  readSection(at: Cursor): void {
    this.notes.others(at, 'provisioner.inventory', ['hosts', 'group_vars', 'host_vars', 'links']);
    this.readTree(at.get('hosts'));
    for (const [name, link] of at.get('links').entries()) this.readLink(name, link);
    for (const [name, vars] of at.get('group_vars').entries()) this.setGroupVars(name, varsOf(vars));
    for (const [name, vars] of at.get('host_vars').entries()) this.setHost(name, vars);
  }

  /** A YAML inventory, or a folder of them. */
  readSource(path: string, at: Cursor): void {
    const isFolder = statOf(path)?.isDirectory();
    if (!statOf(path)) throw at.error(`The inventory ${path} does not exist.`, 'Check the path.');
    const files = isFolder ? namesIn(path).map((name) => join(path, name)) : [path];
    for (const file of files.filter((each) => statOf(each)?.isFile() && !/^\.|\.md$/.test(basename(each)))) {
      const tree = /\.(ya?ml|json)$/.test(file) ? Cursor.root(loadYamlFile(file), file) : undefined;
      if (!tree || tree.get('plugin').given) {
        throw new UnsupportedError(`The inventory ${basename(file)} is not a plain YAML inventory.`, {
          location: at.location,
          fix: 'Write its groups and variables as YAML, in a .yml file.',
        });
      }
      this.readTree(tree);
    }
    this.addVarsDir(isFolder ? path : dirname(path));
  }

  setGroupVars(name: string, vars: RawDict): void {
    const group = this.group(name);
    group.vars = new Map([...group.vars, ...vars]);
  }

  private readLink(name: string, at: Cursor): void {
    if (name === 'hosts') {
      this.readSource(resolve(this.dir, at.text), at);
      return;
    }
    const path = existingPath(at, this.dir, 'folder', `link "${name}"`);
    if (basename(path) !== name || !/^(group|host)_vars$/.test(name)) {
      throw new UnsupportedError(`The link "${name}" cannot be followed to a folder named ${basename(path)}.`, {
        location: at.location,
        fix: 'Link group_vars and host_vars to folders of the same name.',
      });
    }
    this.addVarsDir(dirname(path));
  }

  private addVarsDir(dir: string): void {
    if (!this.varsDirs.includes(dir)) this.varsDirs.push(dir);
  }

  private readTree(tree: Cursor, parent?: string): void {
    for (const [name, at] of tree.entries()) {
      if (parent !== undefined && parent !== 'all') this.addChild(parent, name);
      this.setGroupVars(name, at.get('vars').dict);
      for (const [host, vars] of at.get('hosts').entries()) this.setHost(host, vars, name);
      this.readTree(at.get('children'), name);
    }
  }

  private setHost(name: string, at: Cursor, group = 'all'): void {
    const isNew = this.platforms.length === 0 && name !== 'localhost' && !this.hosts.some((each) => each.name === name);
    if (isNew) this.hosts.push({ name, groups: [], vars: new Map() });
    const host = this.hosts.find((each) => each.name === name);
    if (!host) {
      this.notes.add(at.keyLocation, `The inventory's host "${name}" is no platform of this run, and is left out.`);
      return;
    }
    host.vars = new Map([...host.vars, ...varsOf(at)]);
    if (group !== 'all' && !host.groups.includes(group)) host.groups.push(group);
  }

  private group(name: string): { vars: RawDict; children: string[] } {
    const group = this.groups.get(name) ?? { vars: new Map(), children: [] };
    this.groups.set(name, group);
    return group;
  }

  private addChild(name: string, child: string): void {
    const { children } = this.group(name);
    this.group(child);
    if (!children.includes(child)) children.push(child);
  }
}

/** Early Molecule took a list of mappings. */
function varsOf(at: Cursor): RawDict {
  return new Map(at.items().flatMap((item) => [...item.dict]));
}
