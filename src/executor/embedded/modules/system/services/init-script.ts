import type { CommandResult, Host } from '../../../../../host/host.js';
import { splitShellWords } from '../../../../../python/shell-words.js';
import { ModuleFailure } from '../../define.js';
import { lookAt } from '../../files/path-info.js';
import { ENGLISH, runProgram } from '../programs.js';

export const SERVICE_STATES = ['reloaded', 'restarted', 'started', 'stopped'] as const;

/** The exit codes by which an init script says that its service is not running. */
const NOT_RUNNING = [1, 2, 3, 4, 69];

export const scriptOf = (name: string): string => (name.startsWith('/') ? name : `/etc/init.d/${name}`);

export async function hasInitScript(host: Host, name: string): Promise<boolean> {
  return (await lookAt(host, scriptOf(name), { follow: true })) !== undefined;
}

export function missingService(name: string, where = 'host'): ModuleFailure {
  return new ModuleFailure(`Could not find the requested service ${name}: ${where}`);
}

/** Whether any run level starts (`S`) or stops (`K`) the service. */
export async function hasRunLevelLinks(host: Host, name: string, kind: 'S' | 'K'): Promise<boolean> {
  return (await host.system<string[]>('glob.glob', [`/etc/rc?.d/${kind}??${name}`])).length > 0;
}

/** Runs an init script's action through `service`, which cleans the environment, where there is one. */
export async function runAction(host: Host, name: string, action: string, extra = ''): Promise<CommandResult> {
  const service = await host.which('service');
  const argv = [...(service ? [service, name] : [scriptOf(name)]), action, ...splitShellWords(extra)];
  return runProgram(host, argv, { env: ENGLISH });
}

/** What a one-line answer to `status` says, if anything. */
export function statusInWords(name: string, stdout: string): boolean | undefined {
  if (stdout.split('\n').length > 2) return undefined;
  const words = stdout.toLowerCase().replaceAll(name.toLowerCase(), '');
  if (/stop|is dead |dead but |could not access pid file|inactive/.test(words)) return false;
  return /run|start/.test(words) ? !words.includes('not ') : undefined;
}

export function statusByExitCode(rc: number): boolean | undefined {
  if (NOT_RUNNING.includes(rc)) return false;
  return rc === 0 ? true : undefined;
}

export async function isInProcessList(host: Host, pattern: string): Promise<boolean> {
  const { stdout } = await runProgram(host, ['ps', 'auxww']);
  return stdout.split('\n').some((line) => line.includes(pattern) && !line.includes('pattern='));
}
