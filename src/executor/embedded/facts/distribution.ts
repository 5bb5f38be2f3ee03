import type { Host } from '../../../host/host.js';
import type { PlainObject } from '../../../python/convert.js';
import { cannotGather, type FoundFiles, outputOf, parseAssignments, readFiles } from './survey.js';

export type Distribution = {
  distribution: string;
  distribution_version: string;
  distribution_major_version: string;
  distribution_release: string;
  os_family: 'Debian' | 'RedHat';
} & PlainObject;

interface Release {
  files: FoundFiles;
  version: string;
  codename: string;
}

function describe(name: string, version: string, codename: string, variety: string, path: string): Distribution {
  return {
    distribution: name,
    distribution_release: codename,
    distribution_version: version,
    distribution_major_version: version.split('.')[0] ?? version,
    distribution_file_path: path,
    distribution_file_variety: variety,
    distribution_file_parsed: true,
    os_family: variety === 'Debian' ? 'Debian' : 'RedHat',
  };
}

function debian({ files, version, codename }: Release): Distribution {
  const [point, minor] = /^\d+\.(\d+)$/.exec(files['/etc/debian_version'] ?? '') ?? [];
  return {
    ...describe('Debian', point ?? version, codename, 'Debian', '/etc/os-release'),
    distribution_minor_version: minor,
  };
}

function redHatFamily({ files, version, codename }: Release): Distribution | undefined {
  const text = files['/etc/redhat-release'];
  if (!text || '/etc/oracle-release' in files) return undefined;
  const isRedHat = text.includes('Red Hat');
  return {
    ...describe(isRedHat ? 'RedHat' : (text.split(' ')[0] ?? text), version, codename, 'RedHat', '/etc/redhat-release'),
    distribution_file_search_string: isRedHat ? 'Red Hat' : undefined,
  };
}

function centos(release: Release): Distribution | undefined {
  const text = release.files['/etc/centos-release'] ?? '';
  const version = /release (\d+\.\d+)/.exec(text)?.[1] ?? release.version;
  if (!text.includes('CentOS Stream')) return redHatFamily({ ...release, version });
  return describe('CentOS', version, 'Stream', 'CentOS', '/etc/centos-release');
}

function amazon({ version, codename }: Release): Distribution {
  return {
    ...describe('Amazon', version, codename, 'Amazon', '/etc/os-release'),
    distribution_minor_version: version.split('.')[1] ?? 'NA',
  };
}

/** By the `ID` of os-release. */
const DISTRIBUTIONS = new Map<string, (release: Release) => Distribution | undefined>([
  ['debian', debian],
  ['ubuntu', ({ version, codename }) => describe('Ubuntu', version, codename, 'Debian', '/etc/os-release')],
  ['fedora', redHatFamily],
  ['rocky', redHatFamily],
  ['almalinux', redHatFamily],
  ['rhel', redHatFamily],
  ['centos', centos],
  ['amzn', amazon],
]);

export async function identifyDistribution(host: Host): Promise<Distribution> {
  const names = ['os-release', 'debian_version', 'redhat-release', 'centos-release', 'oracle-release'];
  const files = await readFiles(host, ...names.map((name) => `/etc/${name}`));
  const fields = parseAssignments(files['/etc/os-release']);
  const version = fields.get('VERSION_ID');
  const codename =
    fields.get('VERSION_CODENAME') ??
    fields.get('UBUNTU_CODENAME') ??
    /\((\D+)\)/.exec(fields.get('VERSION') ?? '')?.[1] ??
    'NA';
  const found = version && DISTRIBUTIONS.get(fields.get('ID') ?? '')?.({ files, version, codename });
  if (found) return found;
  throw cannotGather(`the facts of ${fields.get('PRETTY_NAME') ?? 'a system with no /etc/os-release'}`);
}

export async function cpeName(host: Host): Promise<string | null> {
  return parseAssignments((await readFiles(host, '/etc/os-release'))['/etc/os-release']).get('CPE_NAME') ?? null;
}

export async function lsbFacts(host: Host): Promise<PlainObject> {
  const printed = await outputOf(host, 'lsb_release', '-a');
  const file = printed ? undefined : parseAssignments((await readFiles(host, '/etc/lsb-release'))['/etc/lsb-release']);
  const field = (label: string, key: string) =>
    file ? file.get(key) : new RegExp(`^${label}:\\s*(.*)`, 'm').exec(printed ?? '')?.[1]?.trim();
  const release = field('Release', 'DISTRIB_RELEASE');
  return {
    id: field('Distributor ID', 'DISTRIB_ID'),
    description: field('Description', 'DISTRIB_DESCRIPTION'),
    release,
    codename: field('Codename', 'DISTRIB_CODENAME'),
    major_release: release?.split('.')[0],
  };
}
