import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { cachePath, writeFileAtomically } from '../local/cache.js';
import { statOf } from '../local/paths.js';
import { InputError } from '../model/errors.js';
import type { Project } from '../roles/project.js';
import { type Environment, expandPath, expandPaths, GivenSettings } from '../roles/settings/given.js';
import { HONOURED } from '../roles/settings/honoured.js';
import type { Names } from '../roles/settings/names.js';
import type { Scenario } from '../scenario/scenario.js';

type Sections = NonNullable<Scenario['ansibleConfig']>;

const PATH_KEY = /(_plugins|_file|_paths?|^library|^module_utils|^home|^plugin_filters_cfg)$/;
const WORLD_WRITABLE = 0o002;

/** Like Ansible, this passes over a file in a folder that anyone may write to. */
function findConfigFile(homes: string[], cwd: string, env: Environment): string | undefined {
  const named = env.ANSIBLE_CONFIG ? expandPath(env.ANSIBLE_CONFIG, cwd, env) : undefined;
  return [
    ...(named === undefined ? [] : [named, join(named, 'ansible.cfg')]),
    ...homes.filter((home) => !((statOf(home)?.mode ?? 0) & WORLD_WRITABLE)).map((home) => join(home, 'ansible.cfg')),
    join(homedir(), '.ansible.cfg'),
    '/etc/ansible/ansible.cfg',
  ].find((file) => statOf(file)?.isFile());
}

/** Ansible starts relative paths from the file, which is in the cache, so they are written out. */
async function writeConfigFile(sections: Sections, cwd: string, env: Environment): Promise<string> {
  const lines = Object.entries(sections).flatMap(([section, entries]) => [
    `[${section}]`,
    ...Object.entries(entries).map(([key, value]) => {
      const isPath = section === 'defaults' && PATH_KEY.test(key);
      return `${key} = ${isPath ? expandPaths(value, cwd, env).join(delimiter) : value.replaceAll('\n', '\n  ')}`;
    }),
  ]);
  const text = `${lines.join('\n')}\n`;
  const file = cachePath('projects', `${createHash('sha256').update(text).digest('hex').slice(0, 24)}.cfg`);
  if (!statOf(file)) await writeFileAtomically(file, text);
  return file;
}

/** Ansible does not start then, even when nothing is in a vault. */
function refuseMissingPassword(inForce: GivenSettings): void {
  const setting = inForce.find(HONOURED.vaultPasswordFile);
  const [file] = setting?.folders() ?? [];
  if (setting === undefined || file === undefined || statOf(file)) return;
  throw new InputError(`The vault password file ${file}, which ${setting.name} names, does not exist.`, {
    location: setting.location,
    fix: 'Create it, or remove the setting. Ansible does not start without the file.',
  });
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
  const replacement = Object.keys(ansibleConfig ?? {}).length > 0 ? ansibleConfig : undefined;
  const written = replacement && (await writeConfigFile(replacement, cwd, env));
  const configFile = ansibleConfig ? written : userConfigFile;

  // The scenario's folders come before the user's, and do not replace them.
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('ANSIBLE_')));
  const own = new GivenSettings({ configFile: written, env: { ...inherited, ...scenario.env }, cwd });
  const users = new GivenSettings({ configFile: userConfigFile, env: process.env, cwd: process.cwd() });
  const pathsIn = (given: GivenSettings, names: Names): string[] | undefined => {
    const paths = given.find(names)?.folders();
    return paths?.length ? paths : undefined;
  };
  const [home = join(homedir(), '.ansible')] = pathsIn(own, HONOURED.home) ?? pathsIn(users, HONOURED.home) ?? [];
  /** `under` is the default folder, in Ansible's home and in its shared folder. */
  const folders = (names: Names, under: string, ...also: string[]): string[] => {
    const usual = [join(home, under), join('/usr/share/ansible', under), ...also];
    return [...(pathsIn(own, names) ?? []), ...(pathsIn(users, names) ?? usual.filter(statOf))];
  };
  const vaultPasswordFile =
    scenario.vaultPasswordFile ??
    pathsIn(own, HONOURED.vaultPasswordFile)?.[0] ??
    pathsIn(users, HONOURED.vaultPasswordFile)?.find(statOf);
  if (vaultPasswordFile === undefined) refuseMissingPassword(new GivenSettings({ configFile, env, cwd }));
  const { settingLocations = {} } = scenario;
  const project: Project = {
    rolesPath: folders(HONOURED.rolesPath, 'roles', '/etc/ansible/roles'),
    collectionsPath: folders(HONOURED.collectionsPath, 'collections'),
    libraryPath: folders(HONOURED.libraryPath, 'plugins/modules'),
    filterPluginsPath: folders(HONOURED.filterPluginsPath, 'plugins/filter'),
    cwd,
    env: scenario.env,
    ...(configFile !== undefined && { configFile }),
    ...(Object.keys(settingLocations).length > 0 && { settingLocations }),
    ...(vaultPasswordFile !== undefined && { vaultPasswordFile }),
  };
  return { project, userConfigFile };
}
