import { setTimeout as sleep } from 'node:timers/promises';
import type { Host } from '../host/host.js';
import { hasBootedSystemd, RUNNING_STATES } from '../host/state/services.js';
import { listUnits, monotonicNow, readUnitLives, type UnitLife } from '../host/state/units.js';
import type { TaskRecord } from '../model/events.js';
import { isJsonObject } from '../model/json.js';
import type { CheckResult } from '../model/results.js';
import { milliseconds } from '../yaml/schema/parts.js';
import { type CheckContext, type CheckedHost, hostLabel } from './context.js';
import { hostsExpecting } from './expected-runs.js';
import { textOf } from './expected-value.js';
import { journalOf } from './journal.js';
import { servicesStableFor } from './kinds/services-stable-for.js';

/** These come and go by themselves. */
const SYSTEM_UNIT = /^(systemd-|user@|user-runtime-dir@|(\w+-)?getty\b|dbus)/;
/** A long wait ends soon after a crash. */
const LOOK_EVERY_MS = 1000;

interface Watch {
  name: string;
  host: Host;
  since: number;
  /** Units that were failing before the role ran. */
  ailing: string[];
  /** Units that the role started before a checkpoint, and so this host at its boot. */
  inherited: string[];
}

async function livesOn(host: Host): Promise<UnitLife[]> {
  return readUnitLives(host, await listUnits(host, [...RUNNING_STATES, 'activating', 'deactivating', 'failed']));
}

/** The last service task about the unit, with the state that it asked for. */
function lastOrder(unit: UnitLife, tasks: TaskRecord[]): { task: TaskRecord; state: unknown } | undefined {
  const isUnit = (name: unknown): boolean => unit.names.some((own) => own === name || own === `${name}.service`);
  return tasks
    .filter((task) => task.unit !== undefined && task.status !== 'skipped')
    .flatMap((task) => {
      const items = Array.isArray(task.result.results) ? task.result.results.filter(isJsonObject) : [task.result];
      return items
        .filter((item) => isUnit(item.name ?? task.unit) && (item.state !== undefined || item.failed))
        .map((item) => ({ task, state: item.failed ? 'failed' : item.state }));
    })
    .at(-1);
}

function isRolesOwn(unit: UnitLife, watch: Watch, tasks: TaskRecord[]): boolean {
  // A unit that never became active failed while it was being started, which the role saw.
  const since = unit.names.some((name) => watch.inherited.includes(name)) ? 1 : watch.since;
  if (unit.startedAt < since) return false;
  const order = lastOrder(unit, tasks);
  if (order) return order.state === 'started';
  const [name = ''] = unit.names;
  return !unit.isTriggered && !SYSTEM_UNIT.test(name) && !watch.ailing.includes(name);
}

function crashOf({ activeState, result, restarts }: UnitLife): string | undefined {
  if (restarts > 0) return `it died, and systemd had to restart it ${restarts === 1 ? 'once' : `${restarts} times`}`;
  return activeState === 'failed' || result !== 'success'
    ? `it died after the role had started it (${result})`
    : undefined;
}

async function periodOn(
  name: string,
  context: CheckContext,
): Promise<Pick<CheckResult, 'location'> & { period: string }> {
  const own = (await hostsExpecting('services_stable_for', context)).find(({ host }) => host.name === name);
  return {
    period: textOf({ ...servicesStableFor.defaults, ...own?.expected }.duration) ?? '0',
    location: own?.expectation?.location,
  };
}

function tasksOn(name: string, { runs }: CheckContext): TaskRecord[] {
  return runs.flatMap((run) => (run.phase === 'prepare' ? [] : run.tasks)).filter((task) => task.host === name);
}

async function judgeHost(watch: Watch, context: CheckContext): Promise<CheckResult[]> {
  const { name, host } = watch;
  const { period, location } = await periodOn(name, context);
  if (milliseconds(period) === 0) return [];
  const tasks = tasksOn(name, context);
  let units: UnitLife[];
  for (;;) {
    const now = await monotonicNow(host);
    const lives = await livesOn(host);
    units = lives.filter((unit) => !unit.isOneshot && isRolesOwn(unit, watch, tasks));
    const left = Math.max(0, ...units.map(({ startedAt }) => startedAt + milliseconds(period) - now));
    if (left === 0 || units.some(crashOf)) break;
    await sleep(Math.min(left + 1, LOOK_EVERY_MS), undefined, { signal: context.signal });
  }
  const crashed = units.filter(crashOf);
  return Promise.all(
    (crashed.length > 0 ? crashed : units).map(async (unit): Promise<CheckResult> => {
      const [subject = ''] = unit.names;
      const crash = crashOf(unit);
      const task = crash && lastOrder(unit, tasks)?.task;
      const journal = crash ? await journalOf(host, subject, context.runs) : [];
      const evidence = [
        ...(task ? [{ title: task.name, location: { file: task.file, line: task.line } }] : []),
        ...journal,
      ];
      return {
        kind: servicesStableFor.kind,
        subject,
        passed: crash === undefined,
        expected: `it stays up for ${period}${/\d$/.test(period) ? 's' : ''} from its start`,
        actual: crash ?? 'it stayed up',
        ...hostLabel(context, name),
        location,
        ...(evidence.length > 0 && { evidence }),
      };
    }),
  );
}

async function startWatch(checked: CheckedHost, { signal, inheritedServices }: CheckContext): Promise<Watch[]> {
  const host = checked.host.view({ signal });
  if (!(await hasBootedSystemd(host))) return [];
  const [since, lives] = await Promise.all([monotonicNow(host), livesOn(host)]);
  const inherited = inheritedServices?.[checked.name] ?? [];
  const ailing = lives.filter(crashOf).flatMap(({ names }) => names.filter((name) => !inherited.includes(name)));
  return [{ name: checked.name, host, since, ailing, inherited }];
}

export interface ServiceWatch {
  /**
   * Ansible's second run is late enough to meet a service that dies, or rewrites its files, just after its start. Ours is
   * not, so this waits, and must end before the idempotence run begins.
   */
  judge(): Promise<CheckResult[]>;
  /** The services that the role has started on a host, and that still run. */
  runningOn(host: string): Promise<string[]>;
}

/** Call it before the role runs. */
export async function watchServices(context: CheckContext): Promise<ServiceWatch> {
  const watches = (await Promise.all(context.hosts.map((host) => startWatch(host, context)))).flat();
  return {
    judge: async () => (await Promise.all(watches.map((watch) => judgeHost(watch, context)))).flat(),
    async runningOn(name) {
      const watch = watches.find((each) => each.name === name);
      if (!watch) return [];
      const tasks = tasksOn(name, context);
      // A static unit that no task names was started by another, or over D-Bus.
      const isMeantToRun = (unit: UnitLife): boolean =>
        unit.unitFileState !== 'static' || lastOrder(unit, tasks) !== undefined;
      return (await livesOn(watch.host))
        .filter(
          (unit) => RUNNING_STATES.includes(unit.activeState) && isRolesOwn(unit, watch, tasks) && isMeantToRun(unit),
        )
        .flatMap(({ names }) => names.slice(0, 1));
    },
  };
}
