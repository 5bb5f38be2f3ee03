import { join } from 'node:path';
import { isFile } from '../../local/paths.js';
import type { RawDict } from '../../python/values.js';
import { isRole } from '../../roles/role-files.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { CannotRunError } from '../cannot-run.js';
import { moleculePlaceOf } from '../find/folders.js';
import { defaultHosts } from '../inventory.js';
import { plainScenario } from '../load.js';
import type { Scenario, Target } from '../scenario.js';
import { baseConfigAdvice } from './base-configs.js';
import { applyDependency } from './dependency.js';
import { type DocumentOptions, type MoleculeDocument, readDocument } from './document.js';
import { inventoryFileIn, moleculeVariables } from './environment.js';
import { readInventory } from './inventory/index.js';
import { asDriverReads, checkKeys } from './keys/check.js';
import { asData, isOn, mappingOf } from './mapping.js';
import { Notes } from './notes.js';
import { playbookFile, readPhases } from './phases.js';
import { readDefinedNetworks } from './platform/networks.js';
import { OwnCreate } from './platform/own-create.js';
import { type Platform, type PlatformOptions, readPlatform } from './platforms.js';
import { applyProvisioner } from './provisioner.js';
import { stepNames } from './sequence.js';

export interface MoleculeOptions extends PlatformOptions, DocumentOptions {
  /** Of a scenario with several platforms, each that is named here runs by itself. */
  targets?: string[] | undefined;
}

/** Under the last two, the user's own create.yml starts the hosts, nearly always from the platforms' `image`. */
const CONTAINER_DRIVERS = ['docker', 'podman', 'containers', 'default', 'delegated'];

const driverOf = (root: Cursor): string => root.get('driver').get('name').optionalText ?? 'default';

function targetOf(platforms: Platform[], { root, dir }: MoleculeDocument, images: string[]): Target {
  const without = platforms.find(({ image }) => !image);
  const image = images[0] === undefined ? undefined : { image: images[0] };
  const chosen = (without ? undefined : platforms[0]?.image) ?? image;
  if (!chosen) {
    const isKnown = CONTAINER_DRIVERS.includes(driverOf(root));
    const reason = isKnown ? 'names no image' : `uses the ${driverOf(root)} driver`;
    throw new CannotRunError(`This Molecule scenario ${reason}, and Rolecall starts containers itself.`, {
      location: isKnown ? (without?.at ?? root).location : root.get('driver').get('name').location,
      fix:
        (platforms.length === 0 && baseConfigAdvice(dir, 'platforms')) ||
        'Name an image to run it on, as in --image debian:13. It needs Python 3.',
    });
  }
  const init = platforms[0]?.init ?? 'none';
  return { name: platforms.map((each) => each.name).join('+') || 'instance', image: chosen, init, vars: new Map() };
}

/** The platforms as the driver, or the user's own create.yml, would start them. */
function startedPlatforms(
  { root, dir }: MoleculeDocument,
  variables: RawDict,
  options: MoleculeOptions,
  notes: Notes,
): Cursor[] {
  const driver = driverOf(root);
  const listed = root.get('platforms').items();
  if (!CONTAINER_DRIVERS.includes(driver)) {
    const isShared = ([key]: [string, Cursor]): boolean => /^(name|groups|children|box|hostname)$/.test(key);
    notes.add(root.get('driver').get('name').location, `The hosts of the ${driver} driver are containers here.`);
    return listed.map((at) => mappingOf(at, at.entries().filter(isShared)));
  }
  const file = playbookFile(root, dir, 'create');
  if (file !== undefined && options.images?.length)
    notes.add({ file, line: 1 }, 'It is not run, since --image replaces its hosts.');
  if (file === undefined || options.images?.length || !listed.some((at) => at.get('image').given))
    return listed.map((at) => asDriverReads(at, driver));
  const ownCreate = new OwnCreate(file, variables);
  return listed.map((at) => ownCreate.platformFor(at));
}

function checkPlatforms(platforms: Platform[], options: MoleculeOptions): void {
  const twice = platforms.find(({ name }, index) => platforms.findIndex((each) => each.name === name) < index);
  if (twice) throw twice.at.error(`The platform "${twice.name}" is listed twice.`, 'Give each its own name.');
  const odd = platforms.find(
    ({ network }) => network !== platforms[0]?.network || (network === 'host' && platforms.length > 1),
  );
  if (odd && options.network === undefined) {
    const details = { location: odd.at.location, fix: 'Choose one with --network.' };
    throw new CannotRunError("All platforms have one network_mode, which for several cannot be the host's.", details);
  }
}

function read(file: string, document: MoleculeDocument, only: string | undefined, options: MoleculeOptions): Scenario {
  const { root, dir, projectDir, env, ephemeral, baseConfigNote } = document;
  const notes = new Notes();
  if (baseConfigNote) notes.list.push(baseConfigNote);
  if (root.given && !root.isMapping)
    throw root.error('"molecule.yml" must be a mapping.', 'Write it as keys with values.');
  checkKeys(
    mappingOf(
      root,
      root.entries().filter(([key]) => key !== 'platforms'),
    ),
    '',
    notes,
  );
  const variables = moleculeVariables(document.whole, env);
  const listed = startedPlatforms(document, variables, options, notes);
  const isChosen = (at: Cursor): boolean => only === undefined || at.get('name').text === only;
  for (const at of listed.filter(isChosen)) checkKeys(at, 'platforms', notes);
  const templateScope = (name: string): { variables: RawDict; env: Scenario['env'] } => {
    const item = root
      .get('platforms')
      .items()
      .find((at) => at.get('name').text === name);
    const own = [...variables, ...(scenario.groups.get('all')?.vars ?? []), ...scenario.extraVars];
    return { variables: new Map([...own, ['item', asData(item?.raw)]]), env: scenario.env };
  };
  const context = { ...options, dir, projectDir, notes, templateScope, networks: readDefinedNetworks(listed) };
  const platforms = listed
    .filter(isChosen)
    .map((at) => readPlatform(at, CONTAINER_DRIVERS.includes(driverOf(root)), context));
  checkPlatforms(platforms, options);
  // Rolecall's own `none` lets several hosts reach each other, and Docker's does not.
  if (platforms.length > 1 && options.network === undefined)
    for (const { network, extras } of platforms) if (network === 'none') extras.links ??= [];

  const scenario: Scenario = {
    ...plainScenario(file, dir, [targetOf(platforms, document, options.images ?? [])]),
    name: root.get('scenario').get('name').optionalText ?? document.name,
    ...(isRole(projectDir) && { role: projectDir }),
    ...readPhases(root, dir, notes),
    network: platforms[0]?.network ?? 'bridge',
    env: { ...env },
    ephemeral,
    notes: notes.list,
  };
  const inventory = readInventory(root.get('provisioner'), {
    ...applyProvisioner(root, scenario, notes),
    ...{ dir, env: scenario.env, platforms, variables, notes, file: inventoryFileIn(ephemeral.dir) },
    leftOut: listed.filter((at) => !isChosen(at)).map((at) => at.get('name').text),
  });
  applyDependency(root.get('dependency'), scenario, projectDir, notes);
  const hosts = inventory.hosts.map((host, index) => {
    const { image, init, extras = {} } = platforms[index] ?? {};
    const own = platforms.length > 1 ? { ...(image && { image }), ...(init && { init }) } : {};
    return { ...host, ...own, ...(Object.keys(extras).length > 0 && { extras }) };
  });
  return Object.assign(scenario, inventory, { hosts: hosts.length > 0 ? hosts : defaultHosts() });
}

/** Under `shared_state`, the scenario `default` makes the hosts of all. */
function withSharedPlatforms(file: string, document: MoleculeDocument, options: MoleculeOptions): MoleculeDocument {
  const { root, name } = document;
  const maker = join(moleculePlaceOf(file).moleculeDir, 'default', 'molecule.yml');
  if (!isOn(root.get('shared_state')) || name === 'default' || !isFile(maker)) return document;
  const ofMaker = readDocument(maker, options).root;
  const shared = ofMaker.entries().filter(([key]) => key === 'platforms' || key === 'driver');
  return { ...document, root: mappingOf(root, [...root.entries(), ...shared]) };
}

function onlyMakesHosts({ root }: MoleculeDocument): boolean {
  const list = root.get('scenario').get('test_sequence');
  return (
    isOn(root.get('shared_state')) && list.given && stepNames(list).every((step) => /^(create|destroy)$/.test(step))
  );
}

/** One scenario, in which all platforms are hosts of one play, or one for each platform that `targets` names. */
export function loadMolecule(file: string, options: MoleculeOptions = {}): Scenario[] {
  const documentOf = (): MoleculeDocument => withSharedPlatforms(file, readDocument(file, options), options);
  const document = documentOf();
  if (onlyMakesHosts(document)) return [];
  const names = document.root
    .get('platforms')
    .items()
    .map((at) => at.get('name').text);
  const chosen = names.filter((name) => options.targets?.includes(name));
  // Each has an ephemeral folder of its own.
  return chosen.length > 0
    ? chosen.map((only) => read(file, documentOf(), only, options))
    : [read(file, document, undefined, options)];
}
