import type { Host } from '../host/host.js';
import { hasBootedSystemd } from '../host/state/services.js';
import type { Evidence, RunResult } from '../model/results.js';
import { maskSecrets, secretTexts } from './secrets.js';

const LINES = 25;

/** The end of a unit's journal, where systemd keeps one, without what tasks under `no_log` used in these runs. */
export async function journalOf(host: Host, unit: string, runs: RunResult[]): Promise<Evidence | undefined> {
  if (!(await hasBootedSystemd(host)) || !(await host.which('journalctl'))) return undefined;
  await host.run(['journalctl', '--sync'], { timeoutMs: 5000 });
  const secrets = await secretTexts(runs, host);
  const argv = ['journalctl', `--unit=${unit}`, `--lines=${LINES}`, '--no-pager', '--quiet', '--output=cat'];
  const text = (await host.run(secrets ? argv : [...argv, '_PID=1'], { timeoutMs: 10_000 })).stdout.trimEnd();
  if (!text) return undefined;
  return secrets
    ? { title: `Journal of ${unit}`, text: maskSecrets(text, secrets) }
    : { title: `Journal of ${unit}, without its own output, since a no_log task ran`, text };
}

export const NO_SYSTEMD: Evidence = {
  title: 'systemd is not running on this target',
  text: 'To boot it, set init: systemd.',
};

/** Why a service task may have failed: what the unit logged, or that there is no systemd to start it. */
export async function serviceEvidence(host: Host, unit: string, runs: RunResult[]): Promise<Evidence | undefined> {
  return (await hasBootedSystemd(host)) ? journalOf(host, unit, runs) : NO_SYSTEMD;
}
