import type { Host } from '../host.js';
import { type DiskSnapshot, snapshotDisk } from './disk/index.js';
import { installedPackages } from './packages/installed.js';
import { readServices, type ServiceState } from './services.js';

export interface Account {
  uid: string;
  group: string;
  home: string;
  shell: string;
  groups: string[];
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

export async function accountsOf(host: Host): Promise<Pick<HostState, 'users' | 'groups'>> {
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

export async function readHostState(host: Host): Promise<HostState> {
  const [disk, { packages }, accounts, services] = await Promise.all([
    snapshotDisk(host),
    installedPackages(host),
    accountsOf(host),
    readServices(host),
  ]);
  return { disk, packages: new Map(packages.map(({ name, version }) => [name, version])), ...accounts, services };
}
