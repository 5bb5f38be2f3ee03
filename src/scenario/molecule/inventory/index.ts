import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isDirectory } from '../../../local/paths.js';
import type { RawDict } from '../../../python/values.js';
import { dumpYaml } from '../../../yaml/dump.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';
import { existingPath } from '../../existing-path.js';
import type { Scenario } from '../../scenario.js';
import { asData } from '../mapping.js';
import type { Notes } from '../notes.js';
import type { Platform } from '../platforms.js';
import { borrowInventory, type Surroundings } from './borrow.js';
import { HostsAndGroups } from './hosts-and-groups.js';
import { type InventoryFile, inventoryFiles, plainTree } from './sources.js';

const VARS_FOLDERS = ['group_vars', 'host_vars'];

export interface InventoryContext extends Surroundings {
  platforms: Platform[];
  /** The platforms that `--target` leaves out. */
  leftOut: string[];
  /** Molecule's own, for every host. */
  variables: RawDict;
  /** What `--inventory` names. */
  sources: { path: string; at: Cursor }[];
  /** Where Molecule would write the platforms. Its folder is the first source. */
  file: string;
  notes: Notes;
}

type InventoryOfScenario = Pick<Scenario, 'hosts' | 'dataHosts' | 'groups' | 'varsDirs'>;
type InlineVars = Record<string, Map<string, RawDict>>;

function write(file: string, tree: RawDict): void {
  writeFileSync(file, dumpYaml(asData(tree)));
}

function inventoryOfPlatforms(platforms: Platform[], connectionOptions: RawDict): HostsAndGroups {
  const inventory = new HostsAndGroups();
  for (const { name, groups, at } of platforms) {
    const children = at.get('children').texts();
    for (const group of ['all', ...groups, ...children]) inventory.addHost(name, group, connectionOptions);
    for (const group of groups) for (const child of children) inventory.addChild(group, child);
  }
  return inventory;
}

/** The folders that hold the linked `group_vars` and `host_vars`, and nothing of the kind that is not linked. */
function linkVarsFolders(links: [string, Cursor][], dir: string, own: string): string[] {
  const paths = new Map(links.map(([name, at]) => [name, existingPath(at, dir, 'folder', `link "${name}"`)]));
  return [...paths].flatMap(([name, path]) => {
    const holder = dirname(path);
    const isLinkedOrAbsent = (other: string): boolean =>
      paths.get(other) === join(holder, other) || !isDirectory(join(holder, other));
    // Reports then name the user's own files.
    if (basename(path) === name && VARS_FOLDERS.every(isLinkedOrAbsent)) return [holder];
    symlinkSync(path, join(own, name));
    return [];
  });
}

/** Early Molecule took a list of mappings. */
function varsByName(at: Cursor): Map<string, RawDict> {
  return new Map(at.entries().map(([name, vars]) => [name, new Map(vars.items().flatMap((item) => [...item.dict]))]));
}

function readSection(
  section: Cursor,
  { dir, file, notes, decrypt }: InventoryContext,
): { varsDirs: string[]; inlineVars?: InlineVars; files: InventoryFile[] } {
  const links = section.get('links').entries();
  if (links.length === 0) {
    const [hosts, written] = [section.get('hosts'), join(dirname(file), 'hosts')];
    const inlineVars = {
      group_vars: varsByName(section.get('group_vars')),
      host_vars: varsByName(section.get('host_vars')),
    };
    if (hosts.dict.size === 0) return { files: [], varsDirs: [], inlineVars };
    write(written, hosts.dict);
    return { files: [{ file: written, at: hosts, tree: plainTree(hosts) }], varsDirs: [], inlineVars };
  }
  for (const name of ['hosts', ...VARS_FOLDERS].filter((key) => section.get(key).dict.size > 0))
    notes.add(section.get(name).keyLocation, `As in Molecule, "${name}" is not read where there are "links".`);
  const isVars = ([name]: [string, Cursor]): boolean => VARS_FOLDERS.includes(name);
  return {
    files: links
      .filter((link) => !isVars(link))
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([, at]) => inventoryFiles(resolve(dir, at.text), at, decrypt)),
    varsDirs: linkVarsFolders(links.filter(isVars), dir, dirname(file)),
  };
}

const hasVarsFolders = (folder: string): boolean => VARS_FOLDERS.some((name) => isDirectory(join(folder, name)));

/**
 * Molecule writes these as files, which make no group or host, and outrank what a source gives a group. Where neither
 * matters they stay in memory, with their lines.
 */
function addInlineVars(inlineVars: InlineVars, inventory: HostsAndGroups, folder: string): void {
  const { groups, hosts } = inventory;
  const areRanked = [...groups.values()].some(({ vars }) => vars.size > 0);
  const isGroup = (name: string): boolean =>
    name === 'all' || groups.has(name) || [...hosts.values()].some((host) => host.groups.includes(name));
  for (const [kind, byName] of Object.entries(inlineVars)) {
    for (const [name, vars] of byName) {
      if (kind === 'host_vars' && hosts.has(name)) inventory.addHost(name, 'all', vars);
      else if (kind === 'group_vars' && !areRanked && isGroup(name)) inventory.addGroup(name, vars);
      else {
        mkdirSync(join(folder, kind), { recursive: true });
        write(join(folder, kind, basename(name)), vars);
      }
    }
  }
}

/** Hosts, groups and variables, from all the places where a Molecule scenario may have them. */
export function readInventory(provisioner: Cursor, context: InventoryContext): InventoryOfScenario {
  const { platforms, leftOut, sources, file, decrypt } = context;
  let inventory = inventoryOfPlatforms(platforms, provisioner.get('connection_options').dict);
  mkdirSync(dirname(file), { recursive: true });
  write(file, inventory.tree);
  const { files, varsDirs, inlineVars } = readSection(provisioner.get('inventory'), context);
  files.push(...sources.flatMap(({ path, at }) => inventoryFiles(path, at, decrypt)));
  const needy = files.find(({ tree }) => !tree);
  if (needy) inventory = borrowInventory([file, ...files.map((each) => each.file)], needy, context);
  else for (const { tree } of files) if (tree) inventory.addTree(tree);
  addInlineVars(inlineVars ?? {}, inventory, dirname(file));
  inventory.addGroup('all', new Map([...context.variables, ...(inventory.groups.get('all')?.vars ?? [])]));

  const all = [...inventory.hosts.values()].filter(({ name }) => !leftOut.includes(name));
  // With no platforms, the user's own create.yml would start the hosts that the inventory names.
  const hosts =
    platforms.length > 0
      ? platforms.flatMap(({ name }) => inventory.hosts.get(name) ?? [])
      : all.filter(({ name, vars }) => name !== 'localhost' && vars.get('ansible_connection') !== 'local');
  const dataHosts = all.filter((host) => !hosts.includes(host));
  for (const { name, vars } of dataHosts)
    if (name === 'localhost' && !vars.has('ansible_connection')) vars.set('ansible_connection', 'local');
  const besideSources = sources.map(({ path }) => (isDirectory(path) ? path : dirname(path)));
  return {
    hosts,
    ...(dataHosts.length > 0 && { dataHosts }),
    groups: inventory.groups,
    varsDirs: [...new Set([...[dirname(file)].filter(hasVarsFolders), ...varsDirs, ...besideSources])],
  };
}
