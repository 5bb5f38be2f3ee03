import type { CommandResult, Host } from '../../../../../host/host.js';
import { ModuleFailure } from '../../define.js';
import { requireProgram, shellLine } from '../programs.js';

export interface Systemctl {
  (...words: string[]): Promise<CommandResult>;
  command: string[];
}

export interface Unit {
  /** Its properties. Empty when systemd is not running. */
  status: Record<string, string>;
  isKnown: boolean;
}

const UNIT_FILE_STATES = /^(enabled|linked|masked)(-runtime)?$|^(alias|static|indirect|disabled|generated|transient)$/;

export async function openSystemctl(host: Host, options: string[]): Promise<Systemctl> {
  const command = [await requireProgram(host, 'systemctl'), ...options];
  const env: Record<string, string> = {};
  if (options.includes('--user') && !(await host.system('os.getenv', ['XDG_RUNTIME_DIR']))) {
    env.XDG_RUNTIME_DIR = `/run/user/${await host.system<number>('os.geteuid')}`;
  }
  return Object.assign((...words: string[]) => host.run([...command, ...words], { env }), { command });
}

/** The output of `systemctl show`. Only a command, in braces, may run over several lines. */
function parseProperties(output: string): Record<string, string> {
  const properties = output.matchAll(/^(?:(Exec\w+)=(\{[\s\S]*?\})[ \t]*$|(\w+)=(.*))/gm);
  return Object.fromEntries(Array.from(properties, (found) => [found[1] ?? found[3], (found[2] ?? found[4])?.trim()]));
}

export async function lookUpUnit(systemctl: Systemctl, name: string): Promise<Unit> {
  const shown = await systemctl('show', name);
  const wasIgnored = [shown.stdout, shown.stderr].some(
    (text) => !text.includes('=') && /ignoring (request|command)/.test(text),
  );
  if (shown.rc === 0 && !wasIgnored) {
    const status = parseProperties(shown.stdout);
    const isKnown = status.LoadState !== undefined && status.LoadState !== 'not-found';
    if (isKnown && status.LoadState !== 'masked' && status.LoadError !== undefined) {
      throw new ModuleFailure(`Error loading unit file '${name}': ${status.LoadError}`);
    }
    return { status, isKnown };
  }
  // Without a running systemd, unit files can still be found, enabled and masked.
  const isOnDisk =
    UNIT_FILE_STATES.test((await systemctl('is-enabled', name)).stdout.trim()) ||
    (await systemctl('list-unit-files', name)).rc === 0;
  if (isOnDisk) return { status: {}, isKnown: true };
  const { rc, stdout, stderr } = await systemctl();
  if (rc !== 0) throw new ModuleFailure(stderr.trimEnd(), { cmd: shellLine(systemctl.command), rc, stdout, stderr });
  return { status: {}, isKnown: false };
}
