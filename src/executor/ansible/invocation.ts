import { existsSync } from 'node:fs';
import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { cachePath } from '../../local/cache.js';
import { packageFile } from '../../local/package-files.js';
import type { Location } from '../../model/errors.js';
import type { Raw, RawDict } from '../../python/values.js';
import type { Inventory, RunRequest } from '../executor.js';
import { ansibleEnvironment } from './environment.js';
import type { FactCache } from './fact-cache.js';
import { writeYaml } from './yaml-writer.js';

/** The name under which Ansible sees plays made in memory. No such file is ever written. */
const PLAYBOOK_NAME = 'rolecall-playbook.yml';

export interface Invocation {
  /** For the Python that imports Ansible. */
  args: string[];
  env: Record<string, string>;
  socket: string;
  /** Leads from a place that Ansible reports to the user's own file, if there is one. */
  locate(place: Location | null): Location | undefined;
}

/** Writes all that one run needs into its private folder. */
export async function prepareInvocation(
  request: RunRequest,
  folder: string,
  factCache: FactCache,
): Promise<Invocation> {
  const { playbook, inventory, project } = request;
  const origins = new Map<string, (Location | undefined)[]>();
  const write = async (name: string, value: Raw, shownAs = join(folder, name)): Promise<string> => {
    const written = writeYaml(value);
    origins.set(shownAs, written.origins);
    await writeFile(join(folder, name), written.text);
    return join(folder, name);
  };

  const playbookFile = 'file' in playbook ? resolve(playbook.file) : resolve(playbook.dir, PLAYBOOK_NAME);
  const socket = join(folder, 'relay');
  const settings = {
    socket,
    outlines: cachePath('ansible', 'outlines'),
    hosts: inventory.hosts.flatMap(({ name, host }) => (host ? [name] : [])),
    injects: (request.injections?.length ?? 0) > 0,
    omits: request.omission !== undefined,
    cachesPackages: request.beforePackageTask !== undefined,
    setOrder: request.setsInInputOrder && (request.repeat ? 'reversed' : 'given'),
    plays:
      'plays' in playbook
        ? { shownAs: playbookFile, file: await write('plays.yml', playbook.plays, playbookFile) }
        : undefined,
  };
  await writeFile(join(folder, 'settings.json'), JSON.stringify(settings));

  const sources = [await write('inventory.yml', inventoryTree(inventory))];
  for (const [index, varsDir] of inventory.varsDirs.entries()) {
    sources.push(await sourceBeside(varsDir, join(folder, `vars-${index}`)));
  }

  const flags = sources.map((source) => `--inventory=${source}`);
  if (request.extraVars?.size) flags.push(`--extra-vars=@${await write('extra-vars.yml', request.extraVars)}`);
  if (request.tags?.length) flags.push(`--tags=${request.tags.join(',')}`);
  if (request.skipTags?.length) flags.push(`--skip-tags=${request.skipTags.join(',')}`);
  if (project.remoteUser) flags.push(`--user=${project.remoteUser}`);
  if (request.checkMode) flags.push('--check');
  if (project.vaultPasswordFile) flags.push(`--vault-password-file=${project.vaultPasswordFile}`);

  return {
    args: [packageFile('src/executor/ansible/python/launch.py'), join(folder, 'settings.json'), ...flags, playbookFile],
    env: ansibleEnvironment(project, {
      ANSIBLE_STDOUT_CALLBACK: 'rolecall',
      ANSIBLE_INVENTORY_ENABLED: 'yaml',
      ...factCache.environment(project),
      ANSIBLE_RETRY_FILES_ENABLED: 'false',
      ANSIBLE_LOCAL_TEMP: join(folder, 'tmp'),
      ANSIBLE_ASK_VAULT_PASS: 'false',
      ANSIBLE_ASK_PASS: 'false',
      ANSIBLE_BECOME_ASK_PASS: 'false',
    }),
    socket,
    locate(place) {
      if (place === null) return undefined;
      const lines = origins.get(place.file);
      return lines ? lines[place.line - 1] : place;
    },
  };
}

function inventoryTree({ hosts, groups }: Inventory): RawDict {
  const tree = new Map<string, Map<string, RawDict>>();
  const section = (group: string, name: 'hosts' | 'vars' | 'children'): RawDict => {
    const sections = tree.get(group) ?? new Map<string, RawDict>();
    const entries = sections.get(name) ?? new Map();
    tree.set(group, sections.set(name, entries));
    return entries;
  };
  for (const { name, vars, host } of hosts) {
    const own = section('all', 'hosts').set(name, new Map(vars)).get(name) as RawDict;
    // A host that is only data may be a real machine, which no test must reach.
    if (host || vars.get('ansible_connection') !== 'local') own.set('ansible_connection', 'docker');
    if (host) own.set('ansible_rolecall_host', name);
  }
  for (const host of hosts) {
    for (const group of host.groups) if (group !== 'all') section(group, 'hosts').set(host.name, null);
  }
  for (const [group, { vars, children }] of groups) {
    const entries = section(group, 'vars');
    for (const [name, value] of vars) entries.set(name, value);
    for (const child of children) section(group, 'children').set(child, null);
  }
  return tree;
}

/** An empty inventory source that stands beside a folder's `group_vars` and `host_vars`, and nothing else of it. */
async function sourceBeside(varsDir: string, folder: string): Promise<string> {
  await mkdir(folder);
  for (const name of ['group_vars', 'host_vars']) {
    if (existsSync(join(varsDir, name))) await symlink(resolve(varsDir, name), join(folder, name));
  }
  await writeFile(join(folder, 'empty.yml'), 'all: {}\n');
  return join(folder, 'empty.yml');
}
