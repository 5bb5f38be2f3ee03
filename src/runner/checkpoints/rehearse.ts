import type { Executor } from '../../executor/executor.js';
import type { Environment } from '../../host/docker/containers/environment.js';
import type { Host } from '../../host/host.js';
import type { Phase } from '../../model/results.js';
import type { JobContext } from '../job-context.js';
import { JobHosts } from '../job-hosts.js';
import { JobLog } from '../job-log.js';
import { convergePlaybook, phasePlaybook } from '../playbooks.js';
import { CallLog } from './call-log.js';
import { LoggedRuns } from './logged-runs.js';
import type { Checkpoint } from './store.js';

/** Every call is answered from a log, so nothing reaches these hosts. */
function absentContainers({ job }: JobContext): Environment {
  const containers = job.scenario.hosts.map(({ name }) => {
    const host = { memory: new Map(), view: () => host } as unknown as Host;
    return { name, host };
  });
  return { containers, requests: async () => [] } as unknown as Environment;
}

/** Templates the job's tasks before any container starts, to see how far they follow the checkpoints' logs. */
export async function rehearse(
  setting: JobContext,
  executor: Executor,
  { key, phases, checkpoints }: { key: string; phases: Phase[]; checkpoints: Checkpoint[] },
): Promise<CallLog> {
  const { job, analysis, resources, engine, keep, signal, injections, omission } = setting;
  const calls = new CallLog(key, checkpoints);
  const runs = new LoggedRuns(calls, setting, { phases: [...phases], isRehearsal: true });
  const quiet = { job, analysis, resources, engine, keep, signal, omission, log: new JobLog(), progress: () => {} };
  const jobHosts = new JobHosts({ ...quiet, play: runs.run.bind(runs) }, absentContainers(setting), executor);
  const { prepare } = job.scenario;
  try {
    if (prepare && phases.includes('prepare')) await jobHosts.run('prepare', phasePlaybook(job, prepare));
    if (calls.isReplaying && phases.includes('converge'))
      await jobHosts.run('converge', convergePlaybook(job), { injections: injections ?? analysis.injections });
  } catch {
    // That is as far as they go. If it was a mistake of the role's, the real run tells of it.
    signal.throwIfAborted();
  }
  return calls;
}
