import { bootIdOf, unlessRebooting, waitForNextBoot } from '../host/reboot.js';
import { hasBootedSystemd, RUNNING_STATES } from '../host/state/services.js';
import { readUnitLives } from '../host/state/units.js';
import { InputError } from '../model/errors.js';
import type { CheckResult } from '../model/results.js';
import { checkExpectations } from './check.js';
import { type CheckContext, hostLabel } from './context.js';
import { type Applicable, hostsExpecting } from './expected-runs.js';
import { journalOf } from './journal.js';
import { formOf } from './kinds/index.js';
import { survivesReboot } from './kinds/survives-reboot.js';
import type { ServiceWatch } from './stable-services.js';

const REBOOT_MS = 5 * 60_000;

async function rebootAndCheckServices(
  { host: { name, host: unwatched }, expectation }: Applicable,
  context: CheckContext,
  watches: ServiceWatch[],
): Promise<CheckResult[]> {
  const host = unwatched.view({ signal: context.signal });
  const location = expectation?.location;
  if (host.kind !== 'machine' || !(await hasBootedSystemd(host))) {
    const fix = 'Set init: systemd, and leave machine at true.';
    throw new InputError(`${name} cannot reboot, since it is no machine with systemd.`, { location, fix });
  }
  const started = new Set((await Promise.all(watches.map((watch) => watch.runningOn(name)))).flat());
  const bootId = await bootIdOf(host);
  await unlessRebooting(host.run(['systemctl', 'reboot']));
  const isBack = await waitForNextBoot(host, bootId, REBOOT_MS);
  const base = { kind: survivesReboot.kind, ...hostLabel(context, name), location };
  const results: CheckResult[] = [
    {
      ...base,
      subject: name,
      passed: isBack,
      expected: 'it reboots',
      actual: isBack ? 'it did' : 'it never went down',
    },
  ];
  for (const { names, activeState, unitFileState } of await readUnitLives(host, [...started])) {
    const [subject = ''] = names;
    const passed = RUNNING_STATES.includes(activeState);
    const why = unitFileState === 'enabled' ? '' : `: it was started, but is ${unitFileState || 'not installed'}`;
    const evidence = passed || why ? [] : await journalOf(host, subject, context.runs);
    const actual = passed ? 'it runs' : `it is ${activeState}${why}`;
    results.push({
      ...base,
      subject,
      passed,
      expected: 'it runs after a reboot',
      actual,
      ...(evidence.length > 0 && { evidence }),
    });
  }
  return results;
}

/** Reboots the hosts that expect to survive it, and checks again all that is not about a run. */
export async function checkAfterReboot(context: CheckContext, watches: ServiceWatch[]): Promise<CheckResult[]> {
  const expecting = await hostsExpecting('survives_reboot', context);
  if (expecting.length === 0) return [];
  const ofServices = await Promise.all(expecting.map((each) => rebootAndCheckServices(each, context, watches)));
  const entries = context.expect.entries.filter(({ section }) => {
    const form = formOf(section);
    return form && 'observe' in form && !form.readsRuns;
  });
  const again = await checkExpectations({ ...context, expect: { ...context.expect, entries } });
  return [...ofServices.flat(), ...again.map((check) => ({ ...check, subject: `${check.subject} (after a reboot)` }))];
}
