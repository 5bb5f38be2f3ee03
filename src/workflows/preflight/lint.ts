import { execa } from 'execa';
import type { CheckResult } from '../../model/results.js';

/** ansible-lint's verdict on the role, by the role's own settings. Skipped where it is not installed. */
export async function lintCheck(role: string, signal: AbortSignal | undefined): Promise<CheckResult> {
  const base = { kind: 'lint', subject: 'ansible-lint', expected: 'no violation' };
  const { code, failed, stdout, stderr } = await execa('ansible-lint', ['--offline', '--nocolor', '--format', 'pep8'], {
    cwd: role,
    stdin: 'ignore',
    reject: false,
    // In a workflow it would add annotations of its own to what we read.
    env: { GITHUB_ACTIONS: undefined },
    ...(signal && { cancelSignal: signal }),
  });
  if (code === 'ENOENT') return { ...base, passed: true, skipped: true, actual: 'it is not installed' };
  return { ...base, passed: !failed, actual: failed ? stdout.trim() || stderr.trim() : 'no violation' };
}
