import type { Host } from '../../../host/host.js';
import type { PlainObject } from '../../../python/convert.js';
import { identifyDistribution } from './distribution.js';
import { outputOf, readFiles, realPaths, type Survey } from './survey.js';

export async function packageManagerOf(host: Host): Promise<string> {
  const { os_family } = await identifyDistribution(host);
  if (os_family === 'Debian') return 'apt';
  const found = await realPaths(host, '/run/ostree-booted', '/usr/bin/dnf', '/usr/bin/microdnf');
  if (found['/run/ostree-booted']) return 'atomic_container';
  const dnf = found['/usr/bin/dnf'] ?? found['/usr/bin/microdnf'];
  if (dnf === undefined) return 'unknown';
  return dnf === '/usr/bin/dnf5' ? 'dnf5' : 'dnf';
}

export async function isBootedWithSystemd(host: Host): Promise<boolean> {
  return (await host.stat('/run/systemd/system')) !== undefined && (await host.which('systemctl')) !== undefined;
}

const INIT_NAMES = new Map([
  ['procd', 'openwrt_init'],
  ['runit-init', 'runit'],
  ['svscan', 'svc'],
  ['openrc-init', 'openrc'],
]);

/** The first process's name, even when that is `sleep`. Only `init` or a shell sends Ansible looking at the disk. */
export async function serviceManagerOf(host: Host): Promise<string> {
  const first = (await readFiles(host, '/proc/1/comm'))['/proc/1/comm'];
  if (first && first !== 'init' && !first.endsWith('sh')) return INIT_NAMES.get(first) ?? first;
  if (await isBootedWithSystemd(host)) return 'systemd';
  const found = await realPaths(host, '/etc/init', '/sbin/openrc', '/sbin/init', '/etc/init.d', '/etc/dinit.d');
  if (found['/etc/init'] && (await host.which('initctl'))) return 'upstart';
  if (found['/sbin/openrc']) return 'openrc';
  if (found['/sbin/init']?.endsWith('/systemd') && (await host.which('systemctl'))) return 'systemd';
  if (found['/etc/init.d']) return 'sysvinit';
  return found['/etc/dinit.d'] ? 'dinit' : 'service';
}

export async function systemdFacts({ host }: Survey): Promise<PlainObject> {
  const printed = (await isBootedWithSystemd(host)) ? await outputOf(host, 'systemctl', '--version') : undefined;
  if (printed === undefined) return {};
  const [heading = '', features = ''] = printed.split('\n');
  return { systemd: { features, version: Number(heading.split(' ')[1]) } };
}
