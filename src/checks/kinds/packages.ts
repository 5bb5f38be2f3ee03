import { flag, matcher } from '../fields.js';
import type { Kind } from '../kind.js';
import { compareVersions } from '../versions/range.js';

export const packages: Kind = {
  kind: 'package',
  description: 'System packages, by name, as dpkg or rpm knows them.',
  presence: 'installed',
  shorthand: 'version',
  subject: { pattern: /^[^\s*?=<>]+$/, what: "a package's name alone, with any version under `version`" },
  fields: {
    installed: flag('Whether it is installed.'),
    version: matcher('A version such as 1.6, or a range such as ">=1.6, <2".', 'version'),
  },
  async observe({ subject, host }) {
    const { installedPackages } = await import('../../host/state/packages/installed.js');
    const installed = await installedPackages(host);
    const ordering = installed.manager;
    const newest = installed.packages
      .filter(({ name, arch }) => [name, `${name}:${arch}`, `${name}.${arch}`].includes(subject))
      .map(({ version }) => version)
      .sort((a, b) => compareVersions(b, a, ordering))[0];
    return newest === undefined ? { absent: 'not installed' } : { values: { version: newest }, ordering };
  },
};
