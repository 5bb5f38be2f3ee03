import { parseRpmEntries } from '../../../../../../host/state/packages/rpm.js';
import type { PlainObject } from '../../../../../../python/convert.js';
import type { Dnf } from './command.js';

const FORMAT = '%{name} %{epoch} %{version} %{release} %{arch} %{repoid}\n';

async function query(dnf: Dnf, yumstate: 'installed' | 'available', ...words: string[]): Promise<PlainObject[]> {
  const output = await dnf.output('repoquery', '--quiet', '--queryformat', FORMAT, ...words);
  return output.split('\n').flatMap((line) =>
    parseRpmEntries(line).map(({ name, epoch = 0, version, release, arch }) => {
      const envra = `${epoch}:${name}-${version}-${release}.${arch}`;
      const repo = line.split(' ').at(-1);
      return { name, arch, epoch: String(epoch), release, version, repo, envra, nevra: envra, yumstate };
    }),
  );
}

/** The results of `list: WHAT`. */
export async function listPackages(dnf: Dnf, what: string): Promise<PlainObject[]> {
  if (what === 'repos' || what === 'repositories') {
    const rows = (await dnf.output('repolist', '--enabled')).matchAll(/^(?!repo id)(\S+) +\S/gm);
    return Array.from(rows, ([, repoid]) => ({ repoid, state: 'enabled' }));
  }
  if (what === 'installed') return query(dnf, 'installed', '--installed');
  if (what === 'available') return query(dnf, 'available', '--available');
  if (what === 'updates' || what === 'upgrades') return query(dnf, 'available', '--upgrades');
  return [
    ...(await query(dnf, 'installed', '--installed', what)),
    ...(await query(dnf, 'available', '--available', what)),
  ];
}
