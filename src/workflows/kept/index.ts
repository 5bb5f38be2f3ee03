import { InputError } from '../../model/errors.js';
import type { Report } from '../../model/results.js';
import type { RunOptions } from '../../runner/options.js';
import type { Job } from '../../runner/plan.js';
import { runScenariosWith } from '../../runner/run-scenarios.js';
import type { Scenario } from '../../scenario/scenario.js';
import { findKeptHosts, removeKept } from './find.js';
import { type History, NO_HISTORY, readHistory, writeHistory } from './history.js';
import { cleanup, converge, idempotence, verify } from './steps.js';

const STEPS = { converge, idempotence, verify, cleanup };
export type KeptCommand = keyof typeof STEPS;

const CONVERGE_FIRST = { fix: 'Run "rolecall converge" first, with the same flags.' };

/** Runs one step of each job on hosts that outlive the command. Stale hosts are made anew, and converged first. */
export function runOnKeptHosts(command: KeptCommand, scenarios: Scenario[], options: RunOptions): Promise<Report> {
  if (options.engine === 'both') {
    throw new InputError('--engine both needs fresh hosts for each executor, so it cannot use kept ones.', {
      fix: 'Use it with "rolecall test".',
    });
  }
  const histories = new Map<Job, History | undefined>();
  return runScenariosWith(
    scenarios,
    { ...options, keep: true },
    async (jobHosts, sequence) => {
      const { run } = jobHosts.environment;
      let history = histories.get(jobHosts.setting.job);
      if (!history) {
        if (!(await sequence.prepare())) return;
        history = NO_HISTORY;
      }
      if (command === 'converge' || (history === NO_HISTORY && command !== 'cleanup')) {
        // Should the run be cut short, the hosts are prepared, and no longer fresh.
        await writeHistory(run, { ...history, converges: history.converges + 1, isConverged: false });
        history = await converge(jobHosts, history);
        await writeHistory(run, history);
        if (command === 'converge' || !history.isConverged) return;
      }
      await writeHistory(run, await STEPS[command](jobHosts, history));
    },
    async (setting, specs) => {
      const { job, log, resources } = setting;
      const { labels, found, areRunning, ...kept } = await findKeptHosts(setting, specs);
      const history = found[0] && (await readHistory(found[0].run));
      histories.set(job, history);
      if (command === 'cleanup' && areRunning) {
        histories.set(job, history ?? { ...NO_HISTORY });
        return { running: found };
      }
      if (found.length === 0 && command !== 'converge')
        throw new InputError(`No host is kept for ${job.identity.scenario} > ${job.identity.target}.`, CONVERGE_FIRST);
      if (found.length === 0) return { labels };
      const staleBecause = kept.staleBecause ?? (history ? undefined : 'it was never fully prepared');
      if (staleBecause === undefined) {
        if (command !== 'converge' && !history?.isConverged)
          throw new InputError('The last converge on the kept host did not succeed.', CONVERGE_FIRST);
        return { running: found };
      }
      log.warn({ message: `The kept host was stale, since ${staleBecause}. It was made anew.` });
      histories.set(job, undefined);
      await removeKept(await resources.docker(), found);
      return { labels };
    },
  );
}
