import { delimiter, isAbsolute, relative, sep } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { ImageSpec } from '../../model/target.js';
import type { Raw, RawDict } from '../../python/values.js';
import { foldersAbove } from '../../roles/galaxy.js';
import { dumpYaml } from '../../yaml/dump.js';
import type { Scenario, ScenarioHost } from '../scenario.js';
import { sourcesIn } from './document.js';

type Entries = Record<string, Raw | undefined>;

/** Leaves out what is undefined or empty. */
function mapping(entries: Entries): RawDict {
  const isEmpty = (raw: Raw): boolean => (raw instanceof Map ? raw.size === 0 : Array.isArray(raw) && raw.length === 0);
  return new Map(
    Object.entries(entries).flatMap(([key, raw]) => (raw === undefined || isEmpty(raw) ? [] : [[key, raw]])),
  );
}

function imageKeys(spec: ImageSpec | undefined): Entries {
  return spec && 'image' in spec ? { image: spec.image, add_python: spec.addPython } : {};
}

function hostKeys({ groups, vars, image, init, extras = {} }: ScenarioHost): RawDict {
  const { command, env = {}, tmpfs, hostname, wantsMachine } = extras;
  const keys = mapping({
    groups,
    vars,
    ...imageKeys(image),
    init,
    machine: wantsMachine,
    hostname,
    env: mapping(env),
    tmpfs,
  });
  return command ? keys.set('command', command) : keys;
}

/** The first thing that the scenario has and a scenario file cannot say. */
function beyondTheFormat(scenario: Scenario, sources: string): string | undefined {
  const { hosts, targets, ephemeral, varsDirs, verify } = scenario;
  const extras = hosts.map(({ extras: { command, env, tmpfs, hostname, wantsMachine, ...rest } = {} }) => rest);
  const images = [...hosts, ...targets].flatMap(({ image }) => (image && 'image' in image ? [image] : []));
  const reasons = {
    'host mounts': extras.some(({ binds }) => binds),
    'volumes, networks, ports, limits or a user on a platform': extras.some(
      ({ links = [], ...rest }) => links.length + Object.keys(rest).length > 0,
    ),
    'a Dockerfile or an architecture': images.some(({ build, architecture }) => build ?? architecture),
    "Molecule's ephemeral folder": ephemeral?.isUsed,
    "Molecule's inventory file": sources.includes('MOLECULE_INVENTORY_FILE') && !(verify && 'testinfra' in verify),
    'variables of a group or host that is not in its inventory, or under another name': varsDirs.some(
      (dir) => ephemeral && dir.startsWith(ephemeral.dir),
    ),
    'hosts that are no platform': scenario.dataHosts,
    'options for only some playbooks': scenario.byPhase,
    'a command or variables for its dependencies': scenario.installCommand ?? scenario.installEnv,
    'a second "create"': scenario.sequence?.some(({ step }) => step === 'recreate'),
  };
  return Object.entries(reasons).find(([, applies]) => applies)?.[0];
}

/** The text of a scenario file in `dir` that equals a Molecule scenario, whose playbooks stay where they are. */
export function scenarioFileText(scenario: Scenario, dir: string): string {
  const { env, verify, file, ansibleConfig = {} } = scenario;
  const project = env.MOLECULE_PROJECT_DIRECTORY ?? scenario.dir;
  const top = foldersAbove(project).find((folder, index, all) => index === all.length - 1 && folder !== sep) ?? project;
  const path = (absolute: string): string => relative(dir, absolute) || '.';
  const optionalPath = (absolute: string | undefined): string | undefined => absolute && path(absolute);
  const isOwn = (text: string): boolean => isAbsolute(text) && !relative(top, text).startsWith('..');
  const setting = (text: string): Raw => {
    const parts = text.split(delimiter);
    return parts.every(isOwn) ? mapping({ path: parts.length > 1 ? parts.map(path) : path(text) }) : text;
  };
  const settings = (entries: [string, string][]): RawDict =>
    new Map(entries.map(([name, text]) => [name, setting(text)]));
  const step = (source: Scenario['verify']): Raw | undefined =>
    source && 'file' in source ? path(source.file) : undefined;

  const sources = sourcesIn(project, 4);
  const beyond = beyondTheFormat(scenario, sourcesIn(scenario.dir));
  if (beyond !== undefined) {
    const details = { location: { file, line: 1 }, fix: 'Keep running it from its Molecule scenario.' };
    throw new InputError(`This scenario has ${beyond}, which a scenario file cannot have.`, details);
  }
  const lasting = { ...env, MOLECULE_FILE: file };
  const usedEnv = Object.entries(lasting).filter(
    ([name, text]) =>
      !name.startsWith('MOLECULE_') || (sources.includes(name) && !text.startsWith(scenario.ephemeral?.dir ?? '\0')),
  );
  const groups = Array.from(scenario.groups, ([name, { vars, children }]): [string, Raw] => {
    const portable = new Map(
      [...vars].filter(([key]) => !String(key).startsWith('molecule_') || sources.includes(String(key))),
    );
    for (const [variable, value] of [
      ['molecule_file', file],
      ['molecule_scenario_directory', scenario.dir],
    ] as const) {
      if (!portable.has(variable)) continue;
      portable.set(variable, `{{ lookup('env', '${variable.toUpperCase()}') }}`);
      usedEnv.push([variable.toUpperCase(), value]);
    }
    return [name, mapping({ vars: portable, children })];
  });
  const tests = verify && 'testinfra' in verify ? verify : undefined;
  const keys = mapping({
    name: scenario.name,
    role: optionalPath(scenario.role),
    playbook: optionalPath(scenario.playbook),
    cwd: path(scenario.dir),
    targets: scenario.targets.map(({ name, image }) => mapping({ name, ...imageKeys(image) })),
    init: scenario.targets.some(({ init }) => init === 'systemd') ? 'systemd' : undefined,
    network: scenario.network === 'bridge' ? undefined : scenario.network,
    hosts: new Map(scenario.hosts.map((host) => [host.name, hostKeys(host)])),
    groups: new Map(groups),
    vars_dirs: scenario.varsDirs.map(path),
    extra_vars: scenario.extraVars,
    tags: scenario.tags,
    skip_tags: scenario.skipTags,
    idempotence_skip_tags: scenario.idempotenceSkipTags,
    vault_password_file: optionalPath(scenario.vaultPasswordFile),
    env: settings(usedEnv),
    requirements: scenario.requirements.map(path),
    install_dependencies: scenario.installDependencies === true ? undefined : scenario.installDependencies,
    prepare: step(scenario.prepare),
    side_effect: step(scenario.sideEffect),
    verify: tests
      ? mapping({
          testinfra: path(tests.testinfra),
          options: tests.options.map(setting),
          env: settings(Object.entries(tests.env ?? {})),
        })
      : step(verify),
    cleanup: step(scenario.cleanup),
    sequence: scenario.sequence?.map(({ step: name, playbook }) =>
      playbook ? mapping({ [name]: path(playbook) }) : name,
    ),
  });
  // Even when empty, it keeps the project's ansible.cfg out, as Molecule does.
  keys.set(
    'ansible_cfg',
    new Map(Object.entries(ansibleConfig).map(([section, entries]) => [section, settings(Object.entries(entries))])),
  );
  return dumpYaml(keys, { width: -1 });
}
