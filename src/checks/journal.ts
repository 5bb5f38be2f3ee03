import type { Host } from '../host/host.js';
import { hasBootedSystemd } from '../host/state/services.js';
import type { Evidence } from '../model/results.js';

const LINES = 25;

/** The end of a unit's journal, where systemd keeps one. */
export async function journalOf(host: Host, unit: string): Promise<Evidence | undefined> {
  if (!(await hasBootedSystemd(host)) || !(await host.which('journalctl'))) return undefined;
  await host.run(['journalctl', '--sync'], { timeoutMs: 5000 });
  const argv = ['journalctl', `--unit=${unit}`, `--lines=${LINES}`, '--no-pager', '--quiet', '--output=cat'];
  const text = (await host.run(argv, { timeoutMs: 10_000 })).stdout.trimEnd();
  return text ? { title: `Journal of ${unit}`, text } : undefined;
}

export const NO_SYSTEMD: Evidence = {
  title: 'systemd is not running on this target',
  text: 'To boot it, set init: systemd.',
};

/** Why a service task may have failed: what the unit logged, or that there is no systemd to start it. */
export async function serviceEvidence(host: Host, unit: string): Promise<Evidence | undefined> {
  return (await hasBootedSystemd(host)) ? journalOf(host, unit) : NO_SYSTEMD;
}
