import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, UnsupportedError } from '../../model/errors.js';
import type { Raw } from '../../python/values.js';
import { isRole } from '../../roles/role-files.js';
import { dumpYaml } from '../../yaml/dump.js';
import { defaultHosts } from '../inventory.js';
import { plainScenario } from '../load.js';
import type { Scenario, Target } from '../scenario.js';
import { inventoryFileOf, type MoleculeDocument, readDocument, sourcesIn } from './document.js';
import { InventoryReader } from './inventory.js';
import { Notes } from './notes.js';
import { readPhases } from './phases.js';
import { type Platform, type PlatformOptions, readPlatform } from './platforms.js';
import { applyDependency, applyProvisioner } from './provisioner.js';

export interface MoleculeOptions extends PlatformOptions {
  /** Of a scenario with several platforms, each that is named here runs by itself. */
  targets?: string[] | undefined;
}

/** The scenario's hosts are not containers that it names an image for. */
export class NoImageError extends InputError {}

const SECTIONS = ['dependency', 'driver', 'platforms', 'provisioner', 'ansible', 'scenario', 'verifier'];
/** Rolecall neither checks the role's name nor installs the role, whatever these say. */
const MOOT_KEYS = ['role_name_check', 'prerun'];
const CONTAINER_DRIVERS = ['docker', 'podman', 'containers'];
/** The user's own create.yml starts the hosts, nearly always from the platforms' `image` if they have one. */
const OWN_DRIVERS = ['default', 'delegated'];

function targetOf(platforms: Platform[], { root, name }: MoleculeDocument, driver: string, images: string[]): Target {
  const without = platforms.find(({ image }) => !image);
  const image = images[0] === undefined ? undefined : { image: images[0] };
  const chosen = (without ? undefined : platforms[0]?.image) ?? image;
  if (!chosen) {
    const isKnown = [...CONTAINER_DRIVERS, ...OWN_DRIVERS].includes(driver);
    const reason = isKnown ? 'names no image' : `uses the ${driver} driver`;
    throw new NoImageError(`The Molecule scenario "${name}" ${reason}, and Rolecall starts containers itself.`, {
      location: isKnown ? (without?.at ?? root).location : root.get('driver').get('name').location,
      fix: 'Name an image to run it on, as in --image debian:13. It needs Python 3.',
    });
  }
  const init = platforms[0]?.init ?? 'none';
  return { name: platforms.map((each) => each.name).join('+') || 'instance', image: chosen, init, vars: new Map() };
}

/** Molecule's own variables, as far as the scenario's files mention them. */
function addMoleculeVariables(scenario: Scenario, document: MoleculeDocument, inventory: InventoryReader): void {
  const { dir, env, root } = document;
  const folders = new Set([dir, dirname(scenario.playbook ?? scenario.file), `${document.projectDir}/tasks`]);
  const sources = [...folders].map((folder) => sourcesIn(folder)).join('\n');
  const variables: [string, Raw | undefined][] = [
    ['molecule_yml', root.raw],
    ['molecule_file', env.MOLECULE_FILE],
    ['molecule_scenario_directory', dir],
    ['molecule_ephemeral_directory', env.MOLECULE_EPHEMERAL_DIRECTORY],
    ['molecule_no_log', false],
  ];
  const used = variables.flatMap(([name, value]): [string, Raw][] =>
    value !== undefined && sources.includes(name) ? [[name, value]] : [],
  );
  if (used.length > 0) inventory.setGroupVars('all', new Map(used));
  const tests = scenario.verify && 'testinfra' in scenario.verify;
  if (tests || !sources.includes('MOLECULE_INVENTORY_FILE')) return;
  const members = (group: string): Raw =>
    new Map(
      inventory.hosts.flatMap((host) =>
        group === 'all' || host.groups.includes(group) ? [[host.name, host.vars]] : [],
      ),
    );
  const groups = new Set(['all', ...inventory.hosts.flatMap((host) => host.groups)]);
  scenario.env.MOLECULE_INVENTORY_FILE = inventoryFileOf(document);
  const tree: Raw = new Map(Array.from(groups, (group) => [group, new Map([['hosts', members(group)]])]));
  writeFileSync(scenario.env.MOLECULE_INVENTORY_FILE, dumpYaml(tree));
}

function read(file: string, document: MoleculeDocument, only: string | undefined, options: MoleculeOptions): Scenario {
  const { root, dir, projectDir } = document;
  const notes = new Notes();
  const driverAt = root.get('driver');
  const driver = driverAt.get('name').optionalText ?? 'default';
  const provisioner = root.get('provisioner').get('name');
  notes.others(root, '', [...SECTIONS, ...MOOT_KEYS]);
  if (provisioner.given && provisioner.text !== 'ansible') {
    const details = { location: provisioner.location, fix: 'Use ansible.' };
    throw new UnsupportedError(`The provisioner "${provisioner.text}" is not supported.`, details);
  }
  notes.others(driverAt, 'driver', ['name'], {
    options: 'Rolecall starts the containers and connects to them itself.',
  });
  const hasImages = [...CONTAINER_DRIVERS, ...OWN_DRIVERS].includes(driver);
  if (!hasImages) notes.notHonoured(driverAt.get('name'), `driver: ${driver}`, 'its hosts are containers here.');

  const listed = root.get('platforms').items();
  const platforms = listed
    .filter((at) => only === undefined || at.get('name').text === only)
    .map((at) => readPlatform(at, hasImages, { ...options, dir, notes }));
  const twice = platforms.find(({ name }, index) => platforms.findIndex((each) => each.name === name) < index);
  if (twice) throw twice.at.error(`The platform "${twice.name}" is listed twice.`, 'Give each its own name.');
  const odd = platforms.find(
    ({ network }) => network !== platforms[0]?.network || (network === 'host' && platforms.length > 1),
  );
  if (odd && options.network === undefined)
    throw odd.at.error("All platforms share one network, which cannot be the host's.", 'Choose one with --network.');

  const target = targetOf(platforms, document, driver, options.images ?? []);
  const scenario: Scenario = {
    ...plainScenario(file, dir, [target]),
    name: root.get('scenario').get('name').optionalText ?? document.name,
    ...(isRole(projectDir) && { role: projectDir }),
    ...readPhases(root, dir, driver, notes),
    network: platforms[0]?.network ?? 'bridge',
    skipTags: ['molecule-notest', 'notest'],
    idempotenceSkipTags: ['molecule-idempotence-notest'],
    env: { ...document.env },
    // Molecule writes an ansible.cfg of its own, in place of the project's.
    ansibleConfig: {},
    notes: notes.list,
  };
  const inventory = new InventoryReader(platforms, dir, notes);
  applyProvisioner(root, scenario, inventory, notes);
  applyDependency(root.get('dependency'), scenario, projectDir, notes);
  addMoleculeVariables(scenario, document, inventory);
  const hosts = inventory.hosts.map((host, index) => {
    const { image, init, extras = {} } = platforms[index] ?? {};
    const own = platforms.length > 1 ? { ...(image && { image }), ...(init && { init }) } : {};
    return { ...host, ...own, ...(Object.keys(extras).length > 0 && { extras }) };
  });
  const { groups, varsDirs } = inventory;
  return { ...scenario, hosts: hosts.length > 0 ? hosts : defaultHosts(), groups, varsDirs };
}

/** One scenario, in which all platforms are hosts of one play, or one for each platform that `targets` names. */
export function loadMolecule(file: string, options: MoleculeOptions = {}): Scenario[] {
  const document = readDocument(file);
  const names = document.root
    .get('platforms')
    .items()
    .map((at) => at.get('name').text);
  const chosen = names.filter((name) => options.targets?.includes(name));
  return (chosen.length > 0 ? chosen : [undefined]).map((only) => read(file, document, only, options));
}
