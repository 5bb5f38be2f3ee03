import { basename, dirname, resolve } from 'node:path';
import { emptyExpectations, readExpectations } from '../checks/read-expectations.js';
import type { DeprecationMode } from '../model/deprecation-modes.js';
import { InputError } from '../model/errors.js';
import { isJsonObject, type Json } from '../model/json.js';
import { Mistakes, mapAll, readAll } from '../model/mistakes.js';
import type { NetworkMode } from '../model/target.js';
import { isRole } from '../roles/role-files.js';
import { loadYamlFile } from '../yaml/load.js';
import { Cursor, schemaInput } from '../yaml/schema/cursor.js';
import { findMistakes } from '../yaml/schema/validate.js';
import { vaultDecrypter } from '../yaml/vault.js';
import { existingPath } from './existing-path.js';
import { readHttpAnswers } from './http.js';
import { defaultHosts, readGroups, readHosts } from './inventory.js';
import { readPhases, readSettings } from './phases.js';
import type { Scenario, Target } from './scenario.js';
import { FORMAT_VERSION, scenarioSchema } from './schema.js';
import { locateSettings } from './setting-locations.js';
import { readSidecars } from './sidecars.js';
import { parseTarget, readTargets, targetsFromPlatforms } from './targets.js';
import { readUser } from './user.js';

export { targetsFromPlatforms };

const FALLBACK_TARGET = 'debian';

function readKeys(root: Cursor, file: string): Scenario {
  const dir = dirname(file);
  const pathsIn = (key: string, kind: 'file' | 'folder', what: string): string[] =>
    mapAll(root.get(key).items(), (at) => existingPath(at, dir, kind, what));
  const [install, cwd, config] = [root.get('install_dependencies'), root.get('cwd'), root.get('ansible_cfg')];
  const { targets, ...parts } = readAll({
    targets: () => readTargets(root),
    subject: () => readSubject(root, dir),
    hosts: () => ({ hosts: readHosts(root.get('hosts')) }),
    user: () => readUser(root),
    ansible: () => ({ ansible: mapAll(root.get('ansible').items(), readAnsibleVersion) }),
    env: () => ({ env: readSettings(root.get('env'), dir) }),
    varsDirs: () => ({ varsDirs: [dir, ...pathsIn('vars_dirs', 'folder', 'folder')] }),
    cwd: () => cwd.given && { cwd: existingPath(cwd, dir, 'folder', 'working folder') },
    config: () =>
      config.given && {
        ansibleConfig: Object.fromEntries(config.entries().map(([section, at]) => [section, readSettings(at, dir)])),
      },
    phases: () => readPhases(root, dir),
    requirements: () => ({ requirements: pathsIn('requirements', 'file', 'requirements file') }),
    http: () => ({ http: readHttpAnswers(root.get('http'), dir) }),
    expect: () => ({ expect: readExpectations(root.get('expect')) }),
  });
  const scenario: Scenario = {
    ...plainScenario(file, dir, targets),
    name: root.get('name').optionalText ?? basename(file).replace(/\.ya?ml$/i, ''),
    network: (root.get('network').optionalText ?? 'bridge') as NetworkMode,
    become: root.get('become').raw === true,
    gatherFacts: root.get('gather_facts').raw !== false,
    vars: root.get('vars').dict,
    extraVars: root.get('extra_vars').dict,
    tags: readTags(root.get('tags')),
    skipTags: readTags(root.get('skip_tags')),
    ...readDeprecations(root.get('deprecations')),
    idempotenceSkipTags: readTags(root.get('idempotence_skip_tags')),
    installDependencies: install.text === 'try' ? 'try' : install.raw !== false,
    settingLocations: locateSettings(config, root.get('env')),
    inject: root.get('inject').items().map(readInjection),
    ...(root.get('engines_may_differ').given && { enginesMayDiffer: readMayDiffer(root.get('engines_may_differ')) }),
  };
  return Object.assign(scenario, ...Object.values(parts));
}

/** Notes each mistake of shape, and takes its key out, so that the rest of the file can still be read. */
function setAsideMisshapen(root: Cursor, mistakes: Mistakes): void {
  const found = findMistakes(scenarioSchema, root, 'the scenario', withoutInertKeys(schemaInput(root.raw)));
  for (const { error } of found) mistakes.add(error);
  // Without the key that names the role, its absence would count as one more.
  if (!(root.raw instanceof Map) || found.some(({ path }) => /^(role|playbook)$/.test(String(path[0]))))
    mistakes.throwIfAny();
  for (const [key, section] of found.map(({ path }) => path.map(String))) {
    const [parent, name] = key === 'expect' && section ? [root.get(key).raw, section] : [root.raw, key];
    if (parent instanceof Map) parent.delete(name ?? '');
  }
}

/** Throws InputError, with the place and the fix. Further mistakes in the file are its `others`. */
export function loadScenario(path: string): Scenario {
  const file = resolve(path);
  // The file's vault values are opened later, with the password file that it names itself.
  let decrypt = vaultDecrypter();
  const raw = loadYamlFile(file, { refuseDuplicateKeys: true, allowUtf16: true, decrypt: (text) => decrypt(text) });
  const root = Cursor.root(raw, file);
  checkShape(root);
  const mistakes = new Mistakes();
  setAsideMisshapen(root, mistakes);
  const scenario = mistakes.attempt(() => readKeys(root, file)) as Scenario;
  mistakes.throwIfAny();
  scenario.groups = readGroups(root.get('groups'), scenario.hosts);
  if (scenario.network === 'host' && scenario.hosts.length > 1)
    throw root.get('network').error("Several hosts cannot share the engine's own network.", 'Use bridge or none.');
  if (scenario.network === 'host' && [...scenario.targets, ...scenario.hosts].some(({ machine }) => machine))
    throw root
      .get('network')
      .error('A machine has a network of its own.', 'Use bridge or none, or set machine: false.');
  if (root.get('sidecars').given) scenario.sidecars = readSidecars(root.get('sidecars'), scenario);
  if (root.get('vault_password_file').given) {
    scenario.vaultPasswordFile = existingPath(
      root.get('vault_password_file'),
      scenario.dir,
      'file',
      'vault password file',
    );
    decrypt = vaultDecrypter(scenario.vaultPasswordFile);
  }
  checkRequestsCanBeSeen(scenario);
  return scenario;
}

/** For a role with no scenario: converge and idempotence, on one of the platforms that it claims. */
export function defaultScenario(roleDir: string): Scenario {
  const role = resolve(roleDir);
  const [claimed] = targetsFromPlatforms(role);
  const target = claimed ?? parseTarget(FALLBACK_TARGET);
  const reason = claimed
    ? 'from the platforms in meta/main.yml'
    : 'since meta/main.yml names no platform that has an image';
  const message = `${basename(role)} has no scenario, so it runs on ${target.name}, ${reason}. "rolecall init" writes one.`;
  return { ...plainScenario(role, role, [target]), role, notes: [{ message }] };
}

export function plainScenario(file: string, dir: string, targets: Target[]): Scenario {
  return {
    name: basename(file),
    file,
    dir,
    targets,
    hosts: defaultHosts(),
    groups: new Map(),
    varsDirs: [dir],
    network: 'bridge',
    become: false,
    gatherFacts: true,
    vars: new Map(),
    extraVars: new Map(),
    tags: [],
    skipTags: [],
    idempotenceSkipTags: [],
    ansible: [],
    env: {},
    requirements: [],
    installDependencies: true,
    http: [],
    inject: [],
    expect: emptyExpectations(),
    notes: [],
  };
}

function checkShape(root: Cursor): void {
  if (!root.given) throw root.error('The scenario file is empty.', 'The least that it needs is: targets: [debian]');
  if (Array.isArray(root.raw)) {
    throw root.error(
      'This is a list, like a playbook or a file of tasks, but a scenario is a mapping.',
      'Move it into a subfolder, and name it under playbook, prepare or verify in a scenario.',
    );
  }
  const version = root.get('version');
  if (typeof version.raw === 'number' && version.raw > FORMAT_VERSION)
    throw version.error(
      `This Rolecall reads scenario format ${FORMAT_VERSION}, not ${version.raw}.`,
      'Update Rolecall.',
    );
  for (const target of root.get('targets').items()) {
    const [entry, ...others] = target.entries();
    if (entry && others.length === 0 && /^(ubuntu|fedora|rocky|debian)$/.test(entry[0]) && !entry[1].isMapping)
      throw target.error(
        'A space after the colon makes this target a mapping.',
        `Did you mean "${[entry[0], entry[1].text].filter(Boolean).join(':')}"?`,
      );
  }
}

/** An `x-` key only holds anchors, and a known key that is left empty is as good as left out. */
function withoutInertKeys(input: Json): Json {
  if (!isJsonObject(input)) return input;
  const isEmpty = (key: string): boolean => input[key] === null && key !== 'targets' && key in scenarioSchema.shape;
  return Object.fromEntries(Object.entries(input).filter(([key]) => !key.startsWith('x-') && !isEmpty(key)));
}

function readSubject(root: Cursor, dir: string): Pick<Scenario, 'role' | 'playbook'> {
  const [roleAt, playbookAt] = [root.get('role'), root.get('playbook')];
  const role = roleAt.given ? existingPath(roleAt, dir, 'folder', 'role') : roleAround(dir);
  if (roleAt.given && role && !isRole(role))
    throw roleAt.error(`"${roleAt.text}" is not a role: it has no tasks/main.yml.`, "Name the role's own folder.");
  if (playbookAt.given) return { ...(role && { role }), playbook: existingPath(playbookAt, dir, 'file', 'playbook') };
  if (role) return { role };
  throw root.error(
    'The scenario names no role or playbook, and is not inside a role.',
    "Add role: PATH or playbook: PATH, or move the file into a role's scenarios folder.",
  );
}

function roleAround(dir: string): string | undefined {
  return [dir, dirname(dir), dirname(dirname(dir))].find(isRole);
}

/** YAML reads a bare `off` as false. */
function readDeprecations(at: Cursor): Pick<Scenario, 'deprecations'> {
  return at.given ? { deprecations: at.raw === false ? 'off' : (at.text as DeprecationMode) } : {};
}

function readTags(at: Cursor): string[] {
  return at
    .texts()
    .flatMap((tags) => tags.split(',').map((tag) => tag.trim()))
    .filter(Boolean);
}

function readAnsibleVersion(at: Cursor): string {
  if (/^(2\.\d+(\.\d+\w*)?|supported)$/.test(at.text)) return at.text;
  throw at.error(`"${at.text}" is not a version of ansible-core.`, 'Write it as 2.19, 2.19.4 or supported.');
}

function readInjection(at: Cursor): Scenario['inject'][number] {
  const [rc, stderr, times] = [at.get('rc'), at.get('stderr'), at.get('times')];
  return {
    task: at.get('task').text,
    location: at.get('task').location,
    message: at.get('fail').optionalText ?? 'injected failure',
    ...(rc.given && { rc: Number(rc.raw) }),
    ...(stderr.given && { stderr: stderr.text }),
    ...(times.given && { times: Number(times.raw) }),
  };
}

function readMayDiffer(at: Cursor): NonNullable<Scenario['enginesMayDiffer']> {
  const tasks = at.get('tasks').items();
  return { paths: at.get('paths').texts(), tasks: tasks.map(({ text, location }) => ({ task: text, location })) };
}

function checkRequestsCanBeSeen({ expect, http }: Scenario): void {
  const entry = expect.entries.find(({ section }) => section === 'requests');
  if (!entry || http.length > 0) return;
  throw new InputError('Requests are only seen in a scenario that has http answers.', {
    location: entry.location,
    fix: 'Add an answer for this URL under http.',
  });
}
