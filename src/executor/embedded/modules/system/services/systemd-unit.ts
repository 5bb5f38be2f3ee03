import type { CommandResult, Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { ModuleFailure } from '../../define.js';
import { requireProgram, shellLine } from '../programs.js';

export type Systemctl = (...words: string[]) => Promise<CommandResult & { argv: string[] }>;

/** One `NAME=value` of `systemctl show`. Only a command, in braces, goes on over several lines. */
const PROPERTY = /(?<=^|\n)(?:(Exec[^=\n]*)=([ \t]*\{.*?\}[ \t]*)(?=\n|$)|([^=\n]*)=([^\n]*))/gs;
/** What systemctl says, with exit code 0, when there is no manager for it to ask. */
const NOT_ASKED = /^[^=]*ignoring (request|command)[^=]*$/;
const HAS_UNIT_FILE = /^(disabled|(enabled|linked|masked)(-runtime)?|generated|indirect|static|transient)$/;

export async function findSystemctl(host: Host, flags: Record<string, boolean | undefined>): Promise<Systemctl> {
  const options = Object.keys(flags).flatMap((flag) => (flags[flag] ? `--${flag}` : []));
  const program = [await requireProgram(host, 'systemctl'), ...options];
  // A task has no login session to say where its user's manager listens.
  const lacksSession = options.includes('--user') && (await host.expandPath('$XDG_RUNTIME_DIR')) === '$XDG_RUNTIME_DIR';
  const env = lacksSession ? { XDG_RUNTIME_DIR: `/run/user/${await host.system('os.geteuid')}` } : undefined;
  return async (...words) => {
    const argv = [...program, ...words];
    return { ...(await host.run(argv, { env })), argv };
  };
}

/** What the running manager says of a unit, or undefined when it does not answer. */
export async function readProperties(systemctl: Systemctl, name: string): Promise<Record<string, string> | undefined> {
  const { rc, stdout, stderr } = await systemctl('show', name);
  if (rc !== 0 && stderr.includes('Failed to parse bus message')) {
    throw new UnsupportedError(`This systemd cannot show the properties of "${name}"`);
  }
  if (rc !== 0 || NOT_ASKED.test(stdout) || NOT_ASKED.test(stderr)) return undefined;
  const lines = [...stdout.matchAll(PROPERTY)];
  return Object.fromEntries(lines.map((line) => [line[1] ?? line[3], (line[2] ?? line[4])?.trim()]));
}

/** Unit files can be found without a manager. When there is none of this name, the lack of a manager is the failure. */
export async function hasUnitFile(systemctl: Systemctl, name: string): Promise<boolean> {
  if (HAS_UNIT_FILE.test((await systemctl('is-enabled', name)).stdout.trim())) return true;
  if ((await systemctl('list-unit-files', name)).rc === 0) return true;
  const { argv, rc, stdout, stderr } = await systemctl();
  if (rc === 0) return false;
  throw new ModuleFailure(stderr.trimEnd(), { cmd: shellLine(argv), rc, stdout, stderr });
}
