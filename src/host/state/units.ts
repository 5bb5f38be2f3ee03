import { EnvironmentError } from '../../model/errors.js';
import type { Host } from '../host.js';

/** A service under systemd. Times are in milliseconds on the host's monotonic clock. */
export interface UnitLife {
  /** Its own name first, then its aliases. */
  names: string[];
  activeState: string;
  /** `success`, or how it last went wrong: `exit-code`, `signal`, `timeout`. */
  result: string;
  /** `enabled`, `disabled`, `static` and so on. */
  unitFileState: string;
  isOneshot: boolean;
  /** A timer, a socket or a path starts it. */
  isTriggered: boolean;
  /** When it last became active. 0 if it never did. */
  startedAt: number;
  /** By systemd itself, since it was last started by hand. */
  restarts: number;
}

const PROPERTIES = 'Id,Names,ActiveState,Result,UnitFileState,Type,TriggeredBy,ActiveEnterTimestampMonotonic,NRestarts';

export function monotonicNow(host: Host): Promise<number> {
  return host.call<number>('src/host/state/clock.py', 'monotonic_milliseconds');
}

async function systemctl(host: Host, ...words: string[]): Promise<string> {
  const { rc, stdout, stderr } = await host.run(['systemctl', ...words]);
  if (rc !== 0) throw new EnvironmentError(`systemd did not list its services: ${stderr.trim()}`);
  return stdout;
}

/** The names of the services that are in one of these states. */
export async function listUnits(host: Host, states: string[]): Promise<string[]> {
  const listing = await systemctl(
    host,
    'list-units',
    `--state=${states.join(',')}`,
    '--type=service',
    '--no-legend',
    '--plain',
  );
  return listing.match(/\S+\.service(?=\s+(?:loaded|not-found|masked|bad-setting|error)\s)/g) ?? [];
}

export async function readUnitLives(host: Host, units: string[]): Promise<UnitLife[]> {
  if (units.length === 0) return [];
  const shown = await systemctl(host, 'show', `--property=${PROPERTIES}`, '--', ...units);
  return shown.split('\n\n').map((text) => {
    const property = (name: string): string => new RegExp(`^${name}=(.*)$`, 'm').exec(text)?.[1] ?? '';
    return {
      names: [property('Id'), ...property('Names').split(' ')],
      activeState: property('ActiveState'),
      result: property('Result'),
      unitFileState: property('UnitFileState'),
      isOneshot: property('Type') === 'oneshot',
      isTriggered: property('TriggeredBy') !== '',
      startedAt: Number(property('ActiveEnterTimestampMonotonic')) / 1000,
      restarts: Number(property('NRestarts')),
    };
  });
}
