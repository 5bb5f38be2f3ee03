import { type DiskSnapshot, snapshotDisk } from '../target/disk/index.js';
import type { Host } from '../target/host.js';
import { installedPackages } from '../target/packages/installed.js';

export interface Account {
  uid: string;
  group: string;
  home: string;
  shell: string;
  groups: string[];
}

export interface ServiceState {
  running: boolean;
  enabled: boolean;
}

/** What a role may have done to a host. */
export interface HostState {
  disk: DiskSnapshot;
  /** Versions by name. */
  packages: Map<string, string>;
  users: Map<string, Account>;
  /** Ids by name. */
  groups: Map<string, string>;
  /** Only those that are running or enabled. */
  services: Map<string, ServiceState>;
}

async function rowsOf(host: Host, file: string): Promise<string[][]> {
  return (await host.read(file))
    .toString()
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(':'));
}

async function accountsOf(host: Host): Promise<Pick<HostState, 'users' | 'groups'>> {
  const [users, groups] = await Promise.all([rowsOf(host, '/etc/passwd'), rowsOf(host, '/etc/group')]);
  const account = ([name, , uid = '', gid = '', , home = '', shell = '']: string[]): Account => ({
    uid,
    group: groups.find((row) => row[2] === gid)?.[0] ?? gid,
    home,
    shell,
    groups: groups.filter((row) => row[3]?.split(',').includes(name ?? '')).map(([group = '']) => group),
  });
  return {
    users: new Map(users.map((row) => [row[0] ?? '', account(row)])),
    groups: new Map(groups.map(([name = '', , gid = '']) => [name, gid])),
  };
}

async function unitNames(host: Host, ...query: string[]): Promise<string[]> {
  const { stdout } = await host.run(['systemctl', ...query, '--type=service', '--no-legend', '--plain']);
  return Array.from(stdout.matchAll(/^(\S+)\.service\s/gm), ([, name = '']) => name);
}

async function servicesOf(host: Host): Promise<HostState['services']> {
  let running: string[] = [];
  let enabled: string[];
  if (await host.stat('/run/systemd/system')) {
    running = await unitNames(host, 'list-units', '--state=running');
    enabled = await unitNames(host, 'list-unit-files', '--state=enabled');
  } else {
    const links = await host.system<string[]>('glob.glob', ['/etc/rc[2-5].d/S[0-9][0-9]*']);
    enabled = links.map((link) => link.replace(/^.*\/S\d\d/, ''));
    for (const script of await host.system<string[]>('glob.glob', ['/etc/init.d/*'])) {
      const status = await host.run([script, 'status'], { timeoutMs: 10_000 }).catch(() => undefined);
      if (status?.rc === 0 && /\brunning\b/.test(status.stdout)) running.push(script.slice('/etc/init.d/'.length));
    }
  }
  const names = [...new Set([...running, ...enabled])].sort();
  return new Map(names.map((name) => [name, { running: running.includes(name), enabled: enabled.includes(name) }]));
}

export async function readHostState(host: Host): Promise<HostState> {
  const [disk, { packages }, accounts, services] = await Promise.all([
    snapshotDisk(host),
    installedPackages(host),
    accountsOf(host),
    servicesOf(host),
  ]);
  return { disk, packages: new Map(packages.map(({ name, version }) => [name, version])), ...accounts, services };
}
