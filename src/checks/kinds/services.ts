import type { Host } from '../../host/host.js';
import { enabledScripts, hasBootedSystemd, RUNNING_STATES, scriptIsRunning } from '../../host/state/services.js';
import type { RunResult } from '../../model/results.js';
import { flagOf } from '../expected-value.js';
import { flag } from '../fields.js';
import { journalOf, NO_SYSTEMD } from '../journal.js';
import type { Kind, Observation } from '../kind.js';

export const services: Kind = {
  kind: 'service',
  description: 'Services, by unit or init script. With nothing said, each must be running.',
  presence: 'exists',
  toggle: 'running',
  subject: { pattern: /^[^\s/*?-][^\s/*?]*$/, what: "a unit's name" },
  fields: {
    exists: flag('Whether there is such a service.'),
    running: flag('Whether it is active.'),
    enabled: flag('Whether it starts at boot.'),
    masked: flag('Whether systemd has it masked.'),
  },
  async observe({ subject, expected, host, context }) {
    const booted = await hasBootedSystemd(host);
    const seen = await (booted ? underSystemd(host, subject, context.runs) : withoutSystemd(host, subject));
    // What is not there is neither running nor enabled.
    if ('absent' in seen && expected.exists === undefined) {
      const asksForMore = ['running', 'enabled', 'masked'].some((field) => flagOf(expected[field]));
      if (!asksForMore) return { values: { running: false, enabled: false, masked: false } };
    }
    return seen;
  },
};

async function unitFileState(host: Host, unit: string): Promise<string> {
  if (!(await host.which('systemctl'))) return '';
  const state = (await host.run(['systemctl', 'is-enabled', '--', unit])).stdout.trim();
  return state === 'not-found' ? '' : state;
}

async function underSystemd(host: Host, unit: string, runs: RunResult[]): Promise<Observation> {
  const shown = await host.run(['systemctl', 'show', '--property=Id,LoadState,ActiveState', '--', unit]);
  if (shown.rc !== 0) return { problem: shown.stderr.trim() };
  const property = (name: string): string => new RegExp(`^${name}=(.*)$`, 'm').exec(shown.stdout)?.[1] ?? '';
  const running = RUNNING_STATES.includes(property('ActiveState'));
  if (property('LoadState') === 'not-found' && !running) return { absent: 'no such service' };
  // By its Id, since an alias such as sshd only says that it is one.
  const state = await unitFileState(host, property('Id') || unit);
  const evidence = running ? [] : await journalOf(host, unit, runs);
  return {
    values: { running, enabled: state === 'enabled', masked: state.startsWith('masked') },
    evidence,
  };
}

async function withoutSystemd(host: Host, unit: string): Promise<Observation> {
  const name = unit.replace(/\.service$/, '');
  const script = `/etc/init.d/${name}`;
  const hasScript = (await host.stat(script)) !== undefined;
  const state = await unitFileState(host, unit);
  if (!hasScript && !state) return { absent: 'no such service' };
  const values = {
    running: hasScript && (await scriptIsRunning(host, script)),
    enabled: state ? state === 'enabled' : (await enabledScripts(host)).includes(name),
    masked: state.startsWith('masked'),
  };
  return { values, evidence: hasScript ? [] : [NO_SYSTEMD] };
}
