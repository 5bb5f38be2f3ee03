import { UnsupportedError } from '../../../model/errors.js';
import type { Host } from '../../host.js';
import { readDpkgStatus } from './dpkg.js';
import { readRpmDatabase, rpmVersion } from './rpm.js';

interface InstalledPackage {
  name: string;
  /** In full, as the manager orders them: `[epoch:]version[-release]`. */
  version: string;
  arch: string;
}

export interface InstalledPackages {
  manager: 'dpkg' | 'rpm';
  packages: InstalledPackage[];
}

/** Either family can install the other's tools, so the one that installs from repositories decides. */
async function managerOf(host: Host): Promise<InstalledPackages['manager']> {
  const [aptGet, rpm, dpkg] = await Promise.all(['apt-get', 'rpm', 'dpkg'].map((program) => host.which(program)));
  if (aptGet && dpkg && (!rpm || (await host.stat('/etc/debian_version')))) return 'dpkg';
  if (rpm) return 'rpm';
  if (dpkg) return 'dpkg';
  throw new UnsupportedError('The target has neither dpkg nor rpm, so its packages cannot be listed', {
    fix: 'Ask its own package manager, with an expectation under `commands`.',
  });
}

/** What is installed now: all of it, or only `names`. A package that is removed but not purged is not listed. */
export async function installedPackages(host: Host, names?: readonly string[]): Promise<InstalledPackages> {
  const manager = await managerOf(host);
  const all =
    manager === 'dpkg'
      ? (await readDpkgStatus(host)).filter((entry) => entry.installed)
      : (await readRpmDatabase(host)).map((entry) => ({ ...entry, version: rpmVersion(entry) }));
  const packages = all
    .filter(({ name }) => names === undefined || names.includes(name))
    .map(({ name, version, arch }) => ({ name, version, arch }));
  return { manager, packages };
}
