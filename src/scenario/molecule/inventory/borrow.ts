import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { programOnPath } from '../../../executor/ansible/inspect.js';
import { lastWords } from '../../../executor/ansible/process-group.js';
import { cachePath } from '../../../local/cache.js';
import { utf8Locale } from '../../../local/locale.js';
import { packageFile } from '../../../local/package-files.js';
import { InputError, UnsupportedError } from '../../../model/errors.js';
import { DEFAULT_FOLLOWS } from '../../../model/follows.js';
import { parseJson } from '../../../python/json/index.js';
import { Computed, type Raw, trust, type Value } from '../../../python/values.js';
import { Cursor } from '../../../yaml/schema/cursor.js';
import { HostsAndGroups } from './hosts-and-groups.js';
import type { InventoryFile } from './sources.js';

const TIMEOUT_MS = 120_000;
const SETTINGS = {
  ANSIBLE_CONFIG: packageFile('src/executor/ansible/python/empty.cfg'),
  ANSIBLE_INVENTORY_ENABLED: 'auto,yaml,ini,toml',
  ANSIBLE_INVENTORY_ANY_UNPARSED_IS_FAILED: 'true',
  // group_vars/ and host_vars/ are left to the executors, which rank them above the inventory's own variables.
  ANSIBLE_VARS_ENABLED: 'none',
  ANSIBLE_VERBOSITY: '0',
  ANSIBLE_NOCOLOR: 'true',
  ANSIBLE_FORCE_COLOR: 'false',
  LC_ALL: utf8Locale(),
};

export interface Surroundings {
  dir: string;
  env: Record<string, string>;
  vaultPasswordFiles: string[];
  decrypt(ciphertext: string): Buffer;
}

function rawOf(value: Value, decrypt: Surroundings['decrypt']): Raw {
  if (typeof value === 'string') return trust(value);
  if (Array.isArray(value)) return value.map((item) => rawOf(item, decrypt));
  if (!(value instanceof Map)) return value;
  const vault = value.get('__ansible_vault');
  if (typeof vault === 'string') return new Computed(() => decrypt(vault).toString());
  return value.get('__ansible_unsafe') ?? new Map(Array.from(value, ([key, item]) => [key, rawOf(item, decrypt)]));
}

function list(files: string[], { file, at }: InventoryFile, { dir, env, vaultPasswordFiles }: Surroundings): string {
  const program =
    programOnPath('ansible-inventory') ??
    programOnPath('ansible-inventory', cachePath('ansible', DEFAULT_FOLLOWS.version, 'bin'));
  if (program === undefined) {
    throw new UnsupportedError(`The inventory ${basename(file)} needs ansible-inventory, which is not on PATH.`, {
      location: at.location,
      fix: 'Install ansible-core, or write its hosts and groups out as plain YAML.',
    });
  }
  const args = [
    ...files.map((each) => `--inventory=${each}`),
    ...vaultPasswordFiles.map((each) => `--vault-password-file=${each}`),
  ];
  const { status, stdout, stderr, error } = spawnSync(program, [...args, '--list', '--export'], {
    cwd: dir,
    env: { ...process.env, ...env, ...SETTINGS },
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout;
  const reasons = stderr?.match(/Failed to parse .*/g)?.join(' ');
  throw new InputError(`Ansible cannot read the inventory: ${error?.message ?? reasons ?? lastWords(stderr)}`, {
    location: at.location,
    fix: `Try it with: ansible-inventory --list --inventory ${file}`,
  });
}

/** What `ansible-inventory` makes of the files. `needy` is the first that only it can read. */
export function borrowInventory(files: string[], needy: InventoryFile, surroundings: Surroundings): HostsAndGroups {
  const listed = new Cursor(
    rawOf(parseJson(list(files, needy, surroundings)), surroundings.decrypt),
    needy.at.location,
  );
  const inventory = new HostsAndGroups();
  for (const [name, group] of listed.entries().filter(([key]) => key !== '_meta')) {
    inventory.addGroup(name, group.get('vars').dict);
    for (const child of group.get('children').texts()) inventory.addChild(name, child);
    for (const host of group.get('hosts').texts())
      inventory.addHost(host, name, listed.get('_meta').get('hostvars').get(host).dict);
  }
  return inventory;
}
