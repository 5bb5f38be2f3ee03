import { resolve } from 'node:path';
import { statOf } from '../../local/paths.js';
import { splitShellWords } from '../../python/shell-words.js';
import { type RawDict, trust } from '../../python/values.js';
import { loadYamlFile, parseYaml } from '../../yaml/load.js';
import { Cursor } from '../../yaml/schema/cursor.js';
import type { Scenario } from '../scenario.js';
import { locateSettings } from '../setting-locations.js';
import type { InventoryReader } from './inventory.js';
import type { Notes } from './notes.js';

type Flag = { name: string; value: string; at: Cursor };

const SHORT_FLAGS: Record<string, string> = {
  t: 'tags',
  e: 'extra-vars',
  i: 'inventory',
  b: 'become',
  u: 'user',
  f: 'forks',
};
/** Options that outrank a setting, as the environment does. */
const SETTING_FLAGS = new Map([
  ['user', 'ANSIBLE_REMOTE_USER'],
  ['become-user', 'ANSIBLE_BECOME_USER'],
  ['become-method', 'ANSIBLE_BECOME_METHOD'],
  ['forks', 'ANSIBLE_FORKS'],
]);
/** They change only what `ansible-playbook` prints. */
const OUTPUT_FLAG = /^(v+|verbose|diff|D)$/;

function flagsOfArguments(list: Cursor): Flag[] {
  const flags: Flag[] = [];
  for (const at of list.items()) {
    const [, name, value = ''] = /^--?([\w-]+)(?:[= ](.*))?$/s.exec(at.text) ?? [];
    const last = flags.at(-1);
    if (name === undefined && last?.value === '') last.value = at.text;
    else flags.push({ name: name ?? at.text, value, at });
  }
  return flags;
}

function flagsOfOptions(options: Cursor): Flag[] {
  return options
    .entries()
    .filter(([, at]) => at.raw !== false)
    .flatMap(([name, at]) => at.items().map((item) => ({ name, value: item.isMapping ? '' : item.text, at: item })));
}

function extraVarsOf({ value, at }: Flag, dir: string): RawDict {
  if (at.isMapping) return at.dict;
  const { file } = at.location;
  if (value.startsWith('@')) return Cursor.root(loadYamlFile(resolve(dir, value.slice(1))), file).dict;
  if (value.startsWith('{')) return Cursor.root(parseYaml(value, { file, trusted: true }), file).dict;
  const pairs = splitShellWords(value).map((word) => /^([^=]+)=(.*)$/s.exec(word));
  if (pairs.includes(null)) throw at.error(`"${value}" are no variables.`, 'Write key=value, JSON or @file.');
  return new Map(pairs.map((pair) => [pair?.[1] ?? '', trust(pair?.[2] ?? '')]));
}

function setConfig(scenario: Scenario, section: string, entries: Record<string, string>): void {
  const { ansibleConfig = {} } = scenario;
  scenario.ansibleConfig = { ...ansibleConfig, [section]: { ...ansibleConfig[section], ...entries } };
}

function applyFlag(flag: Flag, scenario: Scenario, inventory: InventoryReader, notes: Notes): void {
  const { value, at } = flag;
  const name = SHORT_FLAGS[flag.name] ?? flag.name.replaceAll('_', '-');
  const list = value.split(',').flatMap((each) => each.trim() || []);
  const path = resolve(scenario.dir, value);
  const variable = SETTING_FLAGS.get(name);
  if (variable !== undefined) scenario.env[variable] = value;
  else if (name === 'tags') scenario.tags.push(...list);
  else if (name === 'skip-tags') scenario.skipTags.push(...list);
  else if (name === 'extra-vars')
    scenario.extraVars = new Map([...scenario.extraVars, ...extraVarsOf(flag, scenario.dir)]);
  else if (name === 'inventory' || name === 'inventory-file') inventory.readSource(path, at);
  else if (name === 'become') setConfig(scenario, 'privilege_escalation', { become: 'true' });
  else if (name === 'force-handlers') setConfig(scenario, 'defaults', { force_handlers: 'true' });
  else if (name === 'vault-password-file' || name === 'vault-pass-file') {
    if (!statOf(path)) throw at.error(`The vault password file "${value}" does not exist.`, 'Check the path.');
    scenario.vaultPasswordFile = path;
  } else if (!OUTPUT_FLAG.test(name))
    notes.add(at.location, `The option --${name} of ansible-playbook is not honoured.`);
}

/** Adds to the scenario what `provisioner`, and the newer `ansible`, say of how playbooks are run. */
export function applyProvisioner(root: Cursor, scenario: Scenario, inventory: InventoryReader, notes: Notes): void {
  const [provisioner, ansible] = [root.get('provisioner'), root.get('ansible')];
  const executor = ansible.get('executor');
  const honoured = ['name', 'playbooks', 'env', 'options', 'config_options', 'inventory', 'ansible_args', 'log'];
  notes.others(provisioner, 'provisioner', [...honoured, 'connection_options']);
  notes.others(ansible, 'ansible', ['cfg', 'env', 'playbooks', 'executor']);
  notes.others(
    executor,
    'ansible.executor',
    executor.get('backend').text === 'ansible-playbook' ? ['args', 'backend'] : ['args'],
  );
  notes.others(executor.get('args'), 'ansible.executor.args', ['ansible_playbook']);

  for (const config of [provisioner.get('config_options'), ansible.get('cfg')])
    for (const [section, entries] of config.entries()) setConfig(scenario, section, entries.textsByKey());
  Object.assign(scenario.env, provisioner.get('env').textsByKey(), ansible.get('env').textsByKey());
  scenario.settingLocations = {
    ...locateSettings(provisioner.get('config_options'), provisioner.get('env')),
    ...locateSettings(ansible.get('cfg'), ansible.get('env')),
  };
  const flags = [
    ...flagsOfOptions(provisioner.get('options')),
    ...flagsOfArguments(provisioner.get('ansible_args')),
    ...flagsOfArguments(executor.get('args').get('ansible_playbook')),
  ];
  for (const flag of flags) applyFlag(flag, scenario, inventory, notes);
  // They are each host's weakest variables.
  for (const host of inventory.hosts)
    host.vars = new Map([...provisioner.get('connection_options').dict, ...host.vars]);
  inventory.readSection(provisioner.get('inventory'));
}

/** Adds to the scenario what `dependency` says. */
export function applyDependency(at: Cursor, scenario: Scenario, projectDir: string, notes: Notes): void {
  const [name, options] = [at.get('name'), at.get('options')];
  const files = ['role-file', 'requirements-file', 'r'];
  notes.others(at, 'dependency', ['name', 'enabled', 'options'], {
    command: 'list what it installs in requirements.yml.',
  });
  notes.others(options, 'dependency.options', [...files, 'ignore-errors', 'force']);
  if (name.given && name.text !== 'galaxy') notes.notHonoured(name, `dependency.name: ${name.text}`);
  if (options.get('ignore-errors').raw === true) scenario.installDependencies = 'try';
  if (at.get('enabled').raw === false) scenario.installDependencies = false;
  for (const file of files.flatMap((key) => options.get(key).items())) {
    const found = [projectDir, scenario.dir].map((dir) => resolve(dir, file.text)).find(statOf);
    if (found === undefined) notes.add(file.location, `There is no ${file.text}, so nothing is installed from it.`);
    else if (!scenario.requirements.includes(found)) scenario.requirements.push(found);
  }
}
