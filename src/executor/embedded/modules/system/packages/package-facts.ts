import type { Host } from '../../../../../host/host.js';
import { readRpmDatabase } from '../../../../../host/state/packages/rpm.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import type { PlainObject } from '../../../../../python/convert.js';
import { defineModule } from '../../define.js';
import { askApt, hasAptLibrary } from './apt/cache.js';
import { pythonWith } from './bindings.js';

type Entry = { name: string } & PlainObject;

async function rpmInventory(host: Host): Promise<Entry[]> {
  if (!(await host.which('rpm')) || !(await pythonWith(host, 'rpm'))) return [];
  return (await readRpmDatabase(host)).map(({ name, version, release, epoch, arch }) => {
    return { name, version, release, epoch: String(epoch ?? 'None'), arch: arch || 'None', source: 'rpm' };
  });
}

async function aptInventory(host: Host): Promise<Entry[]> {
  return (await hasAptLibrary(host)) ? askApt(host, 'inventory') : [];
}

const INVENTORIES = new Map([
  ['apt', aptInventory],
  ...['rpm', 'dnf', 'dnf5', 'yum', 'zypper'].map((name) => [name, rpmInventory] as const),
]);

export const packageFacts = defineModule({
  args: {
    manager: { type: 'list[str]', default: ['auto'] },
    strategy: { type: 'str', default: 'first', choices: ['first', 'all'] },
  },
  differences: ['The real module is borrowed for managers other than apt and rpm, and when neither lists a package.'],
  async run({ args, host }) {
    const managers = args.manager.flatMap((name) =>
      name.toLowerCase() === 'auto' ? ['apt', 'rpm'] : name.toLowerCase(),
    );
    const packages: Record<string, Entry[]> = Object.create(null);
    for (const inventory of new Set(managers.map((name) => INVENTORIES.get(name)))) {
      if (!inventory)
        throw new UnsupportedError(`package_facts knows only apt and rpm, not all of: ${managers.join(', ')}`);
      const entries = await inventory(host);
      for (const entry of entries) packages[entry.name] = [...(packages[entry.name] ?? []), entry];
      if (entries.length > 0 && args.strategy === 'first') break;
    }
    if (Object.keys(packages).length === 0)
      throw new UnsupportedError('package_facts found no package through python3-apt or python3-rpm');
    return { ansible_facts: { packages } };
  },
});
