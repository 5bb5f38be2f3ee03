import { resolve } from 'node:path';
import { resolveUserPath, statOf } from '../../local/paths.js';
import { TemplateError } from '../../python/errors.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { vaultDecrypter } from '../../yaml/vault.js';
import type { Scenario, SequencePhase } from '../scenario.js';
import { locateSettings } from '../setting-locations.js';
import type { InventoryContext } from './inventory/index.js';
import { pythonTexts } from './mapping.js';
import type { Notes } from './notes.js';
import { extraVarsOf, type Option, optionsOfArguments, optionsOfMapping, vaultIdOf } from './playbook-options.js';

/** Options that outrank a setting, as the environment does. */
const VARIABLES = new Map([
  ['user', 'ANSIBLE_REMOTE_USER'],
  ['become-user', 'ANSIBLE_BECOME_USER'],
  ['become-method', 'ANSIBLE_BECOME_METHOD'],
  ['forks', 'ANSIBLE_FORKS'],
]);
const SWITCHES = new Map([
  ['become', 'ANSIBLE_BECOME'],
  ['force-handlers', 'ANSIBLE_FORCE_HANDLERS'],
  ['diff', 'ANSIBLE_DIFF_ALWAYS'],
]);
/** Those of Molecule's own settings that a role can notice. */
const USUAL_SETTINGS = { forks: '50', interpreter_python: 'auto_silent' };
const OF_CONVERGE_PLAYBOOK: SequencePhase[] = ['converge', 'idempotence', 'check'];
const OF_OTHER_PLAYBOOKS: SequencePhase[] = ['prepare', 'side_effect', 'verify', 'cleanup'];

/** A key of `provisioner` replaces the whole of its newer form under `ansible`. */
export function olderOrNewer(root: Cursor, older: string, ...newer: string[]): Cursor {
  const at = root.get('provisioner').get(older);
  return at.given ? at : newer.reduce((section, key) => section.get(key), root.get('ansible'));
}

function addToPhases(
  scenario: Scenario,
  phases: SequencePhase[],
  own: { tags?: string[]; env?: Scenario['env'] },
): void {
  for (const phase of phases)
    scenario.byPhase = { ...scenario.byPhase, [phase]: { ...scenario.byPhase?.[phase], ...own } };
}

function applySettings(root: Cursor, scenario: Scenario): void {
  const [config, env] = [olderOrNewer(root, 'config_options', 'cfg'), olderOrNewer(root, 'env', 'env')];
  const sections = Object.fromEntries(config.entries().map(([name, entries]) => [name, pythonTexts(entries)]));
  // Molecule writes an ansible.cfg of its own, in place of the project's.
  if (!env.get('ANSIBLE_CONFIG').given)
    scenario.ansibleConfig = { ...sections, defaults: { ...USUAL_SETTINGS, ...sections.defaults } };
  Object.assign(scenario.env, pythonTexts(env));
  scenario.settingLocations = locateSettings(config, env);
  const verifierEnv = root.get('verifier').get('env');
  if (verifierEnv.dict.size > 0 && root.get('verifier').get('name').text !== 'testinfra')
    addToPhases(scenario, ['verify'], { env: pythonTexts(verifierEnv) });
}

function readOptions(root: Cursor, scenario: Scenario, notes: Notes): Option[] {
  const own = root.get('provisioner').get('options');
  if (own.get('inventory').given)
    notes.add(own.get('inventory').keyLocation, 'As in Molecule, the option "inventory" is not read. "i" is.');
  if (own.get('become').raw === true) addToPhases(scenario, OF_CONVERGE_PLAYBOOK, { env: { ANSIBLE_BECOME: 'true' } });
  if (!own.get('skip-tags').given) {
    scenario.skipTags = ['molecule-notest', 'notest'];
    scenario.idempotenceSkipTags = ['molecule-idempotence-notest'];
  }
  return [
    ...optionsOfMapping(own.entries().filter(([name]) => name !== 'inventory' && name !== 'become')),
    ...optionsOfArguments(olderOrNewer(root, 'ansible_args', 'executor', 'args', 'ansible_playbook')),
  ];
}

/** Gives the files that may hold a password for what the reader itself has to open. */
function applyVaultIds(options: Option[], scenario: Scenario): string[] {
  const { dir, env, ansibleConfig } = scenario;
  const ids = options.filter(({ name }) => name.startsWith('vault-')).map((option) => vaultIdOf(option, dir));
  const [first] = ids;
  // A client script is told the label, which the embedded executor does not know.
  if (first && ids.length === 1 && (first.label === 'default' || !/-client(\.\w+)?$/.test(first.file)))
    scenario.vaultPasswordFile = first.file;
  else if (first) env.ANSIBLE_VAULT_IDENTITY_LIST = ids.map(({ label, file }) => `${label}@${file}`).join(',');
  const setting = (name: string): string[] =>
    ({ ...process.env, ...env })[`ANSIBLE_${name.toUpperCase()}`]?.split(',') ??
    ansibleConfig?.defaults?.[name]?.split(',') ??
    [];
  const configured = [...setting('vault_password_file'), ...setting('vault_identity_list')].map((source) =>
    resolveUserPath(dir, source.trim().replace(/^[^@/]+@/, '')),
  );
  return [...new Set([...ids.map(({ file }) => file), ...configured.filter((file) => statOf(file)?.isFile())])];
}

function decrypterOf(files: string[]): (ciphertext: string) => Buffer {
  const decrypters = files.map((file) => vaultDecrypter(file));
  const last = decrypters.pop() ?? vaultDecrypter();
  return (ciphertext) => {
    for (const decrypt of decrypters) {
      try {
        return decrypt(ciphertext);
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error;
      }
    }
    return last(ciphertext);
  };
}

/** Adds to the scenario how its playbooks are run, and gives what that means for its inventory. */
export function applyProvisioner(
  root: Cursor,
  scenario: Scenario,
  notes: Notes,
): Pick<InventoryContext, 'sources' | 'decrypt' | 'vaultPasswordFiles'> {
  applySettings(root, scenario);
  const options = readOptions(root, scenario, notes);
  const named = (name: string): Option[] => options.filter((option) => option.name === name);
  const tagsOf = (name: string): string[] =>
    named(name).flatMap(({ value }) => value.split(',').flatMap((tag) => tag.trim() || []));
  for (const { name, value } of options) {
    const variable = VARIABLES.get(name) ?? SWITCHES.get(name);
    if (variable !== undefined) scenario.env[variable] = SWITCHES.has(name) ? 'true' : value;
  }
  const verbosity = named('verbose').reduce((sum, { value }) => sum + Number(value), 0);
  if (verbosity > 0) scenario.env.ANSIBLE_VERBOSITY = String(verbosity);
  scenario.skipTags.push(...tagsOf('skip-tags'));
  scenario.tags = tagsOf('tags');
  if (scenario.tags.length > 0) addToPhases(scenario, OF_OTHER_PLAYBOOKS, { tags: scenario.tags });
  const vaultPasswordFiles = applyVaultIds(options, scenario);
  const decrypt = decrypterOf(vaultPasswordFiles);
  scenario.extraVars = new Map(named('extra-vars').flatMap((each) => [...extraVarsOf(each, scenario.dir, decrypt)]));
  const sources = named('inventory').map(({ value, at }) => ({ path: resolve(scenario.dir, value), at }));
  return { sources, decrypt, vaultPasswordFiles };
}
