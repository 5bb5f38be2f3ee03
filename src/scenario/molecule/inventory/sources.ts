import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDirectory, namesIn, statOf } from '../../../local/paths.js';
import { loadYamlFile } from '../../../yaml/load.js';
import { Cursor } from '../../../yaml/schema/cursor.js';
import { CannotRunError } from '../../cannot-run.js';
import { refusal } from '../keys/check.js';
import { isOn } from '../mapping.js';

/** One file of an inventory. */
export interface InventoryFile {
  file: string;
  /** Where the scenario names it, or its folder. */
  at: Cursor;
  /** Its content, if that is YAML which needs no Ansible to be understood. */
  tree: Cursor | undefined;
}

const NOT_IN_INVENTORY = /^\.|^((group|host)_vars|vars_plugins)$|(~|\.(py[co]|swp|bak|rpm|md|txt|rst|orig|cfg|retry))$/;
/** They only work on what the scenario holds. Any other asks a cloud or an engine for its hosts. */
const OFFLINE_PLUGIN = /^(ansible\.builtin\.)?(constructed|generator)$/;

/** As in `web[1:3]` and `web:2222`. */
function hasHostPatterns(tree: Cursor): boolean {
  return tree.entries().some(([, group]) => {
    const hosts = group.get('hosts').entries();
    return hosts.some(([name]) => /\[|^[^:]+:\d+$/.test(name)) || hasHostPatterns(group.get('children'));
  });
}

/** Undefined if only Ansible can read it. */
export function plainTree(tree: Cursor): Cursor | undefined {
  const plugin = tree.get('plugin');
  if (!plugin.given) return hasHostPatterns(tree) ? undefined : tree;
  if (!OFFLINE_PLUGIN.test(plugin.text))
    throw refusal(plugin, `The inventory plugin "${plugin.text}"`, 'List the hosts in a YAML or INI file.');
  if (isOn(tree.get('use_vars_plugins')))
    throw refusal(tree.get('use_vars_plugins'), '"use_vars_plugins"', 'Give those variables in the inventory itself.');
  return undefined;
}

export function inventoryFiles(path: string, at: Cursor, decrypt: (ciphertext: string) => Buffer): InventoryFile[] {
  const stat = statOf(path);
  if (!stat)
    throw new CannotRunError(`The inventory ${path} does not exist.`, {
      location: at.location,
      fix: 'Check the path.',
    });
  if (isDirectory(path)) {
    const names = namesIn(path).filter((name) => !NOT_IN_INVENTORY.test(name));
    return names.flatMap((name) => inventoryFiles(join(path, name), at, decrypt));
  }
  if (stat.mode & 0o111 && readFileSync(path, 'latin1').startsWith('#!'))
    throw refusal(at, `The inventory script ${basename(path)}`, 'Save its hosts in a YAML or INI file.');
  const isYaml = /\.(ya?ml|json)$/.test(path);
  return [{ file: path, at, tree: isYaml ? plainTree(Cursor.root(loadYamlFile(path, { decrypt }), path)) : undefined }];
}
