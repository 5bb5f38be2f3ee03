import { type Host, HostError } from '../../host.js';
import { rememberedWhile } from './remembered.js';

export interface RpmEntry {
  name: string;
  epoch: number | undefined;
  version: string;
  release: string;
  /** Empty for a signing key, which rpm lists as a package. */
  arch: string;
}

const RPM_QUERY_FORMAT = '%{NAME} %{EPOCH} %{VERSION} %{RELEASE} %{ARCH}\\n';

const DATABASE_FILES = ['/var/lib/rpm', '/usr/lib/sysimage/rpm'].flatMap((folder) =>
  ['rpmdb.sqlite', 'rpmdb.sqlite-wal', 'Packages'].map((name) => `${folder}/${name}`),
);

function parseRpmEntries(output: string): RpmEntry[] {
  return output.split('\n').flatMap((line) => {
    const [name, epoch, version, release, arch] = line.split(' ');
    if (!name || !epoch || !version || !release || !arch) return [];
    const hasEpoch = /^\d+$/.test(epoch);
    return [{ name, epoch: hasEpoch ? Number(epoch) : undefined, version, release, arch: arch.replace('(none)', '') }];
  });
}

export function readRpmDatabase(host: Host): Promise<RpmEntry[]> {
  return rememberedWhile(host, DATABASE_FILES, async () => {
    const { rc, stdout, stderr } = await host.run(['rpm', '--query', '--all', '--queryformat', RPM_QUERY_FORMAT]);
    if (rc !== 0) throw new HostError(`rpm cannot list the installed packages: ${stderr.trim()}`, 'EIO');
    return parseRpmEntries(stdout);
  });
}

export function rpmVersion({ epoch, version, release }: RpmEntry): string {
  return `${epoch ? `${epoch}:` : ''}${version}-${release}`;
}
