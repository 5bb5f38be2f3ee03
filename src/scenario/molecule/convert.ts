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

function hostKeys({ name, groups, vars, image, init, extras = {} }: ScenarioHost, file: string): RawDict {
  const { command, env = {}, tmpfs, hostname, wantsMachine, binds } = extras;
  if (binds) {
    throw new InputError(`The platform "${name}" has host mounts, which a scenario file cannot grant.`, {
      location: { file, line: 1 },
      fix: 'Keep running it from its Molecule scenario.',
    });
  }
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

  if (env.MOLECULE_EPHEMERAL_DIRECTORY ?? env.MOLECULE_INVENTORY_FILE) {
    throw new InputError(
      "This scenario uses Molecule's ephemeral folder or inventory file, which a scenario file has not.",
      {
        location: { file, line: 1 },
        fix: 'Use the tempfile module and the groups variable, or keep running it from its Molecule scenario.',
      },
    );
  }
  const sources = sourcesIn(project, 4);
  const usedEnv = Object.entries(env).filter(([name]) => !name.startsWith('MOLECULE_') || sources.includes(name));
  const groups = Array.from(scenario.groups, ([name, { vars, children }]): [string, Raw] => {
    const portable = new Map(vars);
    for (const variable of ['molecule_file', 'molecule_scenario_directory']) {
      const from = variable.toUpperCase();
      if (!vars.has(variable)) continue;
      portable.set(variable, `{{ lookup('env', '${from}') }}`);
      usedEnv.push([from, env[from] ?? '']);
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
    hosts: new Map(scenario.hosts.map((host) => [host.name, hostKeys(host, file)])),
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
