import type { Host } from '../host/host.js';
import { hasBootedSystemd } from '../host/state/services.js';
import type { Evidence, RunResult } from '../model/results.js';
import { limitEvidence } from './container-limits.js';
import { maskSecrets, secretTexts } from './secrets.js';

const LINES = 25;

async function loggedBy(host: Host, unit: string, runs: RunResult[]): Promise<Evidence[]> {
  if (!(await host.which('journalctl'))) return [];
  await host.run(['journalctl', '--sync'], { timeoutMs: 5000 });
  const secrets = await secretTexts(runs, host);
  const argv = ['journalctl', `--unit=${unit}`, `--lines=${LINES}`, '--no-pager', '--quiet', '--output=cat'];
  const text = (await host.run(secrets ? argv : [...argv, '_PID=1'], { timeoutMs: 10_000 })).stdout.trimEnd();
  if (!text) return [];
  return secrets
    ? [{ title: `Journal of ${unit}`, text: maskSecrets(text, secrets) }]
    : [{ title: `Journal of ${unit}, without its own output, since a no_log task ran`, text }];
}

/** systemd forgets a unit that it skipped, so only the journal tells. Older versions do not name the condition there. */
async function unmetConditionOf(host: Host, unit: string, [journal]: Evidence[]): Promise<Evidence[]> {
  const last = journal?.text?.split('\n').at(-1) ?? '';
  if (!/condition check/i.test(last)) return [];
  const conditions =
    last.match(/Condition\w+=[^\s)]*/g) ??
    (await host.run(['systemctl', 'cat', '--', unit])).stdout.match(/^Condition.*/gm);
  return [{ title: `systemd skipped ${unit}, since a condition is not met`, text: conditions?.join('\n') ?? last }];
}

/**
 * Why a unit does not run, where there is systemd: the condition that skipped it, and the end of its journal without
 * what tasks under `no_log` used in these runs.
 */
export async function journalOf(host: Host, unit: string, runs: RunResult[]): Promise<Evidence[]> {
  if (!(await hasBootedSystemd(host))) return [];
  const journal = await loggedBy(host, unit, runs);
  const found = [...(await unmetConditionOf(host, unit, journal)), ...journal];
  return [...found, ...(await limitEvidence(host, [unit, ...found.map(({ text }) => text)].join('\n')))];
}

export const NO_SYSTEMD: Evidence = {
  title: 'systemd is not running on this target',
  text: 'To boot it, set init: systemd.',
};
