import { readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { lastWords, runInGroup } from '../../executor/ansible/process-group.js';
import { utf8Locale } from '../../local/locale.js';
import { statOf } from '../../local/paths.js';
import { EnvironmentError } from '../../model/errors.js';
import type { InstallOptions } from '../install-requirement.js';
import type { Requirement } from '../requirements.js';
import { downloadEnvironment } from './git.js';

/** Dependencies are left to us, so that those already installed are used. Gives the last that it said. */
async function install(
  type: 'role' | 'collection',
  entry: object,
  folder: string,
  options: InstallOptions,
): Promise<string> {
  const ansible = await options.ansible();
  if (!ansible) {
    throw new EnvironmentError('it needs ansible-galaxy, and there is no Ansible on PATH', {
      fix: "Add --ansible 2.19, which installs one into Rolecall's cache.",
    });
  }
  const list = join(folder, '.requirements.yml');
  await writeFile(list, JSON.stringify({ [`${type}s`]: [entry] }));
  const env = {
    ...downloadEnvironment(options),
    LC_ALL: utf8Locale(),
    ANSIBLE_NOCOLOR: 'true',
    ANSIBLE_FORCE_COLOR: 'false',
    ANSIBLE_ROLES_PATH: folder,
    ANSIBLE_COLLECTIONS_PATH: folder,
    ANSIBLE_COLLECTIONS_SCAN_SYS_PATH: 'false',
  };
  // Its own cache of answers is not safe for several runs at once.
  const args = [
    type,
    'install',
    '--no-deps',
    '-r',
    list,
    '-p',
    folder,
    ...(type === 'collection' ? ['--no-cache'] : []),
  ];
  const program = join(ansible.binDir, 'ansible-galaxy');
  const { exitCode, output } = await runInGroup(program, args, { cwd: folder, env, signal: options.signal });
  await rm(list);
  const complaint = /^\[(?:WARNING\]: - |ERROR\]: |ERROR! )([\s\S]*?)(?=\n\n|\n\[|\nHint|$(?![\s\S]))/m.exec(
    output,
  )?.[1];
  const said = `ansible-galaxy says: ${lastWords(complaint ?? output, 4)}`;
  if (exitCode !== 0) throw new EnvironmentError(said);
  return said;
}

/** Fills `folder` with a role from Galaxy. */
export async function installRole(
  { source, version }: Requirement,
  folder: string,
  options: InstallOptions,
): Promise<void> {
  const name = '.installed';
  const said = await install('role', { src: source, name, version }, folder, options);
  if (!statOf(join(folder, name))) throw new EnvironmentError(said);
  for (const entry of await readdir(join(folder, name))) await rename(join(folder, name, entry), join(folder, entry));
  await rm(join(folder, name), { recursive: true });
}

/** Fills `folder` with an `ansible_collections`. A git repository may hold several collections. */
export async function installCollection(
  requirement: Requirement,
  folder: string,
  options: InstallOptions,
): Promise<void> {
  const { kind, source, version, server } = requirement;
  const isPath = source.startsWith('/');
  const type = kind === 'archive' ? (isPath ? 'file' : 'url') : kind;
  const name = kind === 'git' && isPath ? `file://${source}` : source;
  const said = await install('collection', { name, type, version, source: server }, folder, options);
  if (!statOf(join(folder, 'ansible_collections'))) throw new EnvironmentError(said);
}
