import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { cachePath, writeFileAtomically } from '../local/cache.js';
import { statOf } from '../local/paths.js';
import { InputError, messageOf } from '../model/errors.js';
import { parseIni } from '../python/configparser.js';
import type { Project } from '../roles/project.js';
import type { Scenario } from '../scenario/scenario.js';

type Sections = NonNullable<Scenario['ansibleConfig']>;
type PathName = 'rolesPath' | 'collectionsPath' | 'libraryPath' | 'filterPluginsPath';

/** A key of `[defaults]` and its variable, each also by its former name. */
interface Setting {
  keys: string[];
  variables: string[];
}

/** `under` is the default folder, in Ansible's home and in its shared folder. */
const SEARCH_PATHS: Record<PathName, Setting & { under: string; also?: string }> = {
  rolesPath: { keys: ['roles_path'], variables: ['ANSIBLE_ROLES_PATH'], under: 'roles', also: '/etc/ansible/roles' },
  collectionsPath: {
    keys: ['collections_path', 'collections_paths'],
    variables: ['ANSIBLE_COLLECTIONS_PATH', 'ANSIBLE_COLLECTIONS_PATHS'],
    under: 'collections',
  },
  libraryPath: { keys: ['library'], variables: ['ANSIBLE_LIBRARY'], under: 'plugins/modules' },
  filterPluginsPath: { keys: ['filter_plugins'], variables: ['ANSIBLE_FILTER_PLUGINS'], under: 'plugins/filter' },
};
const VAULT_PASSWORD: Setting = { keys: ['vault_password_file'], variables: ['ANSIBLE_VAULT_PASSWORD_FILE'] };
const PATH_KEY = /(_plugins|_file|_paths?|^library|^module_utils)$/;
const WORLD_WRITABLE = 0o002;

type Environment = Record<string, string | undefined>;

function expand(path: string, base: string, env: Environment): string {
  const filled = path
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare, braced) => env[bare ?? braced] ?? whole)
    .replace(/^~(?=\/|$)/, homedir());
  return resolve(base, filled);
}

function expandAll(value: string, base: string, env: Environment): string[] {
  return value.split(delimiter).flatMap((path) => (path.trim() === '' ? [] : [expand(path.trim(), base, env)]));
}

/** Like Ansible, this passes over a file in a folder that anyone may write to. */
function findConfigFile(homes: string[], cwd: string, env: Environment): string | undefined {
  const named = env.ANSIBLE_CONFIG ? expand(env.ANSIBLE_CONFIG, cwd, env) : undefined;
  return [
    ...(named === undefined ? [] : [named, join(named, 'ansible.cfg')]),
    ...homes.filter((home) => !((statOf(home)?.mode ?? 0) & WORLD_WRITABLE)).map((home) => join(home, 'ansible.cfg')),
    join(homedir(), '.ansible.cfg'),
    '/etc/ansible/ansible.cfg',
  ].find((file) => statOf(file)?.isFile());
}

function readDefaults(file: string): Record<string, string> {
  try {
    const ini = parseIni(readFileSync(file, 'utf8'), { keyOf: (key) => key.toLowerCase(), allowNoValue: false });
    const bare = (value: string): string => value.replace(/\s+;.*/, '').replace(/^(["'])(.*)\1$/, '$2');
    return Object.fromEntries(Array.from(ini.get('defaults') ?? [], ([key, value]) => [key, bare(value ?? '')]));
  } catch (error) {
    throw new InputError(`Cannot read ansible.cfg: ${messageOf(error)}.`, {
      location: { file, line: Number(/line (\d+)/.exec(messageOf(error))?.[1] ?? 1) },
      fix: 'Write each setting once, as key = value under a [section].',
    });
  }
}

/** Ansible starts relative paths from the file, which is in the cache, so they are written out. */
async function writeConfigFile(sections: Sections, cwd: string, env: Environment): Promise<string> {
  const lines = Object.entries(sections).flatMap(([section, entries]) => [
    `[${section}]`,
    ...Object.entries(entries).map(([key, value]) => {
      const isPath = section === 'defaults' && PATH_KEY.test(key);
      return `${key} = ${isPath ? expandAll(value, cwd, env).join(delimiter) : value.replaceAll('\n', '\n  ')}`;
    }),
  ]);
  const text = `${lines.join('\n')}\n`;
  const file = cachePath('projects', `${createHash('sha256').update(text).digest('hex').slice(0, 24)}.cfg`);
  if (!statOf(file)) await writeFileAtomically(file, text);
  return file;
}

export interface Settings {
  /** Before any dependency is added. */
  project: Project;
  /** The user's own file, also where the scenario replaces it: it may name a Galaxy server. */
  userConfigFile: string | undefined;
}

/** What `ansible.cfg`, the environment and the scenario say. `homes` may hold the file, the nearest first. */
export async function readSettings(scenario: Scenario, homes: string[]): Promise<Settings> {
  const { ansibleConfig, dir, cwd = dir } = scenario;
  const env = { ...process.env, ...scenario.env };
  const userConfigFile = findConfigFile(homes, scenario.env.ANSIBLE_CONFIG ? cwd : process.cwd(), env);
  const defaults = userConfigFile === undefined ? {} : readDefaults(userConfigFile);
  const pathsIn = (source: Environment, names: string[], base: string): string[] | undefined => {
    const value = names.map((name) => source[name]).find(Boolean);
    return value ? expandAll(value, base, env) : undefined;
  };
  const own = ({ keys, variables }: Setting): string[] =>
    pathsIn(scenario.env, variables, cwd) ?? pathsIn(ansibleConfig?.defaults ?? {}, keys, cwd) ?? [];
  const users = ({ keys, variables }: Setting): string[] | undefined =>
    pathsIn(process.env, variables, process.cwd()) ?? pathsIn(defaults, keys, dirname(userConfigFile ?? '.'));
  const home = expand(env.ANSIBLE_HOME || defaults.home || '~/.ansible', process.cwd(), env);
  const folders = (name: PathName): string[] => {
    const { under, also, ...setting } = SEARCH_PATHS[name];
    const usual = [join(home, under), join('/usr/share/ansible', under), ...(also ? [also] : [])];
    return [...own(setting), ...(users(setting) ?? usual.filter(statOf))];
  };

  const replacement = Object.keys(ansibleConfig ?? {}).length > 0 ? ansibleConfig : undefined;
  const configFile = ansibleConfig ? replacement && (await writeConfigFile(replacement, cwd, env)) : userConfigFile;
  const vaultPasswordFile = scenario.vaultPasswordFile ?? own(VAULT_PASSWORD)[0] ?? users(VAULT_PASSWORD)?.find(statOf);
  const project: Project = {
    rolesPath: folders('rolesPath'),
    collectionsPath: folders('collectionsPath'),
    libraryPath: folders('libraryPath'),
    filterPluginsPath: folders('filterPluginsPath'),
    cwd,
    env: scenario.env,
    ...(configFile !== undefined && { configFile }),
    ...(vaultPasswordFile !== undefined && { vaultPasswordFile }),
  };
  return { project, userConfigFile };
}
