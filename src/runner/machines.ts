import { hostLabel } from '../checks/context.js';
import type { CheckContext } from '../checks/index.js';
import { dropsAdmin } from '../host/docker/containers/systemd.js';
import { readPretended } from '../host/docker/machine/not-applied.js';
import type { Host } from '../host/host.js';
import type { ScenarioHost } from '../scenario/scenario.js';
import type { JobLog } from './job-log.js';
import type { Job } from './plan.js';

/** By default a host with systemd is one, unless it has the engine's network or real privileges. */
export function isMachine({ scenario, target }: Job, { init = target.init, machine, extras }: ScenarioHost): boolean {
  const canBe = scenario.network !== 'host' && !extras?.privileged && !extras?.capabilities?.length;
  return machine ?? target.machine ?? (canBe && (init === 'systemd' || extras?.wantsMachine === true));
}

async function logPretended(host: Host, label: { host?: string }, log: JobLog): Promise<void> {
  const { notApplied, refused } = await readPretended(host);
  log.notApplied.push(...notApplied.map((each) => ({ ...each, ...label })));
  for (const { name, value } of refused) {
    const actual = `it was given "${value}", which the kernel refuses`;
    log.checks.push({ kind: 'sysctl', subject: name, passed: false, expected: 'a number', actual, ...label });
  }
}

/** Adds to the log what only seemed to work on the job's hosts. */
export async function logNotApplied(job: Job, context: CheckContext, log: JobLog): Promise<void> {
  for (const { name, host } of context.hosts) {
    const label = hostLabel(context, name);
    const { init = job.target.init, extras } = job.scenario.hosts.find((each) => each.name === name) ?? {};
    if (host.kind === 'machine') await logPretended(host.view({ signal: context.signal }), label, log);
    else if (dropsAdmin(init, extras)) log.notApplied.push({ kind: 'sandbox', name: 'systemd', ...label });
  }
}
