import type { CommandResult } from '../../../../../../host/host.js';
import type { AptContext } from './arguments.js';
import { APT_ENVIRONMENT } from './cache.js';

const POLICY = '/usr/sbin/policy-rc.d';

export const APT_GET = '/usr/bin/apt-get';
export const NOTHING_TO_DO = '\n0 upgraded, 0 newly installed, 0 to remove';

export const when = (isRequested: unknown, ...words: string[]): string[] => (isRequested ? words : []);

export function dpkgOptions({ args }: AptContext): string[] {
  const options = args.dpkg_options.split(',').flatMap((option) => ['-o', `Dpkg::Options::=--${option}`]);
  return [...options, '-o', `DPkg::Lock::Timeout=${args.lock_timeout}`];
}

/** The part of apt-get's output that says what it will do. */
export function summaryOf(stdout: string): string {
  const lines = stdout.trimEnd().split('\n');
  const end = lines.findIndex((line) => /^\d+ upgraded/.test(line));
  return lines.slice(lines.indexOf('Reading state information...') + 1, end < 0 ? undefined : end + 1).join('\n');
}

/** Runs apt-get or dpkg, under the policy-rc.d that the task asks for. */
export async function runApt({ args, host, showDiff }: AptContext, argv: string[]): Promise<CommandResult> {
  const hasPolicy = args.policy_rc_d !== undefined;
  const kept = hasPolicy && (await host.stat(POLICY)) ? `${POLICY}.${Date.now()}` : undefined;
  if (kept) await host.system('os.rename', [POLICY, kept]);
  if (hasPolicy) await host.write(POLICY, `#!/bin/sh\nexit ${args.policy_rc_d}\n`, { mode: 0o755 });
  try {
    const result = await host.run(argv, { env: APT_ENVIRONMENT });
    if (result.rc === 0 && !result.stdout.includes(NOTHING_TO_DO)) showDiff({ note: summaryOf(result.stdout) });
    return result;
  } finally {
    if (kept) await host.system('os.rename', [kept, POLICY]);
    else if (hasPolicy) await host.system('os.remove', [POLICY]);
  }
}
