import { posix } from 'node:path';
import { EnvironmentError } from '../../model/errors.js';
import type { Host } from '../host.js';
import { type DiskSnapshot, snapshotDisk } from './disk/index.js';
import { installedPackages } from './packages/installed.js';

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

const glob = (host: Host, pattern: string): Promise<string[]> => host.system('glob.glob', [pattern]);

async function runningUnits(host: Host): Promise<string[]> {
  const { rc, stdout, stderr } = await host.run([
    'systemctl',
    'list-units',
    '--state=running',
    '--type=service',
    '--no-legend',
    '--plain',
  ]);
  if (rc !== 0) throw new EnvironmentError(`systemd did not list its services: ${stderr.trim()}`);
  return Array.from(stdout.matchAll(/^(\S+)\.service\s/gm), ([, name = '']) => name);
}

async function runningScripts(host: Host): Promise<string[]> {
  const running: string[] = [];
  for (const script of await glob(host, '/etc/init.d/*')) {
    const status = await host.run([script, 'status'], { timeoutMs: 30_000 }).catch(() => undefined);
    if (status?.rc === 0 && /\brunning\b/.test(status.stdout)) running.push(posix.basename(script));
  }
  return running;
}

/** By the links that enabling makes, since `systemctl list-unit-files` takes seconds. */
async function enabledServices(host: Host): Promise<string[]> {
  const [units, scripts] = await Promise.all([
    glob(host, '/etc/systemd/system/*.wants/*.service'),
    glob(host, '/etc/rc[2-5].d/S[0-9][0-9]*'),
  ]);
  return [
    ...units.map((link) => posix.basename(link, '.service')),
    ...scripts.map((link) => posix.basename(link).slice(3)),
  ];
}

async function servicesOf(host: Host): Promise<HostState['services']> {
  const booted = await host.stat('/run/systemd/system');
  const [running, enabled] = await Promise.all([
    booted ? runningUnits(host) : runningScripts(host),
    enabledServices(host),
  ]);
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
