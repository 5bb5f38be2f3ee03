import { posix } from 'node:path';
import type { Host } from '../host.js';
import { listUnits } from './units.js';

export interface ServiceState {
  running: boolean;
  enabled: boolean;
}

/** A unit runs when its `ActiveState` is one of these. */
export const RUNNING_STATES = ['active', 'reloading'];

export async function hasBootedSystemd(host: Host): Promise<boolean> {
  return (await host.stat('/run/systemd/system')) !== undefined;
}

/** Without systemd, a service runs when its init script's `status` succeeds. */
export async function scriptIsRunning(host: Host, script: string): Promise<boolean> {
  return (await host.run([script, 'status'], { timeoutMs: 30_000 })).rc === 0;
}

const glob = (host: Host, pattern: string): Promise<string[]> => host.system('glob.glob', [pattern]);

/** The init scripts that a run level starts. */
export async function enabledScripts(host: Host): Promise<string[]> {
  return (await glob(host, '/etc/rc[2-5].d/S[0-9][0-9]*')).map((link) => posix.basename(link).slice(3));
}

async function runningUnits(host: Host): Promise<string[]> {
  return (await listUnits(host, RUNNING_STATES)).map((unit) => posix.basename(unit, '.service'));
}

async function runningScripts(host: Host): Promise<string[]> {
  const running: string[] = [];
  for (const script of await glob(host, '/etc/init.d/*')) {
    // The folder also holds files that are no scripts.
    if (await scriptIsRunning(host, script).catch(() => false)) running.push(posix.basename(script));
  }
  return running;
}

/** By the links that enabling makes, since `systemctl list-unit-files` takes seconds. */
async function enabledUnits(host: Host): Promise<string[]> {
  return (await glob(host, '/etc/systemd/system/*.wants/*.service')).map((link) => posix.basename(link, '.service'));
}

/** The services that are running or enabled. */
export async function readServices(host: Host): Promise<Map<string, ServiceState>> {
  const [running, units, scripts] = await Promise.all([
    (await hasBootedSystemd(host)) ? runningUnits(host) : runningScripts(host),
    enabledUnits(host),
    enabledScripts(host),
  ]);
  const enabled = [...units, ...scripts];
  const names = [...new Set([...running, ...enabled])].sort();
  return new Map(names.map((name) => [name, { running: running.includes(name), enabled: enabled.includes(name) }]));
}
