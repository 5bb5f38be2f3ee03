import type { Evidence } from '../results.js';
import type { Host } from '../target/host.js';

const LINES = 25;

/** The end of a unit's journal, where systemd keeps one. */
export async function journalOf(host: Host, unit: string): Promise<Evidence | undefined> {
  if (!(await host.stat('/run/systemd/system')) || !(await host.which('journalctl'))) return undefined;
  await host.run(['journalctl', '--sync'], { timeoutMs: 5000 });
  const argv = ['journalctl', `--unit=${unit}`, `--lines=${LINES}`, '--no-pager', '--quiet', '--output=cat'];
  const text = (await host.run(argv, { timeoutMs: 10_000 })).stdout.trimEnd();
  return text ? { title: `Journal of ${unit}`, text } : undefined;
}
