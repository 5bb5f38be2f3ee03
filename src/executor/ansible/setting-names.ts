import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cachePath, writeFileAtomically } from '../../local/cache.js';
import { utf8Locale } from '../../local/locale.js';
import { packageFile } from '../../local/package-files.js';
import { EnvironmentError } from '../../model/errors.js';
import type { AnsibleInstall } from '../executor.js';

/** One entry of `ansible-config list`, or one option of `ansible-doc`. */
export interface ListedSetting {
  ini?: { section: string; key: string }[];
  env?: { name: string }[];
  vars?: { name: string }[];
}

type Listing = Record<string, ListedSetting>;

/** The kinds of plugin that take part in running a task. */
const PLUGIN_KINDS = ['BECOME', 'CONNECTION', 'SHELL', 'VARS'];

export function namesOfSetting({ ini, env, vars }: ListedSetting): string[] {
  return [
    ...(ini ?? []).map(({ section, key }) => `${section}.${key}`),
    ...[...(env ?? []), ...(vars ?? [])].map(({ name }) => name).filter((name) => /^\w+$/.test(name)),
  ];
}

async function ask({ binDir, version }: AnsibleInstall): Promise<string[]> {
  const { execa } = await import('execa');
  const own = Object.entries(process.env).filter(([name]) => !/^_?ANSIBLE_/.test(name));
  const ANSIBLE_CONFIG = packageFile('src/executor/ansible/python/empty.cfg');
  const env = { ...Object.fromEntries(own), ANSIBLE_CONFIG, LC_ALL: utf8Locale() };
  try {
    const argv = ['list', '--type=all', '--format=json'];
    const { stdout } = await execa(join(binDir, 'ansible-config'), argv, { env, extendEnv: false, stdin: 'ignore' });
    const { PLUGINS, ...base } = JSON.parse(stdout) as { PLUGINS: Record<string, Record<string, Listing>> };
    const listings = [base as Listing, ...PLUGIN_KINDS.flatMap((kind) => Object.values(PLUGINS[kind] ?? {}))];
    return [...new Set(listings.flatMap((listing) => Object.values(listing).flatMap(namesOfSetting)))];
  } catch (cause) {
    throw new EnvironmentError(`ansible-config ${version} could not list its settings.`, {
      cause,
      fix: `Check that ${join(binDir, 'ansible-config')} works, or run with --engine ansible.`,
    });
  }
}

/** Every key of ansible.cfg and every variable by which this Ansible takes a setting. It is asked once. */
export async function settingNamesOf(install: AnsibleInstall): Promise<string[]> {
  const key = createHash('sha256').update(`${install.packageDir} ${install.version}`).digest('hex').slice(0, 24);
  const note = cachePath('ansible', 'settings', `${key}.txt`);
  const remembered = await readFile(note, 'utf8').catch(() => undefined);
  if (remembered) return remembered.split('\n');
  const names = await ask(install);
  // A cache that cannot be written only costs time.
  await writeFileAtomically(note, names.join('\n')).catch(() => {});
  return names;
}
