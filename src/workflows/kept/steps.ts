import { checkAfterReboot, checkExpectations, expectedRuns, judgeRoleRan, watchServices } from '../../checks/index.js';
import { formOf } from '../../checks/kinds/index.js';
import { InputError } from '../../model/errors.js';
import type { CheckResult } from '../../model/results.js';
import { counted } from '../../report/text.js';
import type { JobHosts } from '../../runner/job-hosts.js';
import { convergePlaybook } from '../../runner/playbooks.js';
import { redacted } from '../../runner/redact.js';
import { Sequence } from '../../runner/sequence.js';
import type { History } from './history.js';

/** Each adds to the job's log, and gives the hosts' history after it. */
export type KeptStep = (jobHosts: JobHosts, history: History) => Promise<History>;

export const converge: KeptStep = async (jobHosts, history) => {
  const { job, log } = jobHosts.setting;
  // A failure that the scenario expects may need its injections each time.
  const expectsFailure = job.scenario.expect.entries.some(({ section }) => section === 'failure');
  const sequence = new Sequence(jobHosts, history.converges > 0 && !expectsFailure);
  const isConverged = await sequence.converge(convergePlaybook(job));
  const context = jobHosts.checkContext();
  if (isConverged) log.checks.push(...judgeRoleRan(context));
  const services = { ...history.services };
  if (job.scenario.expect.entries.some(({ section }) => section === 'survives_reboot'))
    for (const { name } of context.hosts)
      services[name] = [...new Set([...(services[name] ?? []), ...(await sequence.startedOn(name))])];
  const { runs } = redacted({ runs: log.runs.filter(({ phase }) => phase !== 'prepare') }, log.toRedact);
  return { converges: history.converges + 1, isConverged, runs, requests: await context.requests(), services };
};

export const idempotence: KeptStep = async (jobHosts, history) => {
  const { job, log } = jobHosts.setting;
  const sequence = new Sequence(jobHosts, true);
  // The command asks for it, even where the scenario does not.
  if (!(await expectedRuns(jobHosts.checkContext())).idempotence)
    await sequence.judged('idempotence', convergePlaybook(job));
  await sequence.repeat(convergePlaybook(job));
  const repeated = log.runs.filter(({ phase }) => phase === 'idempotence');
  return { ...history, runs: [...history.runs.filter(({ phase }) => phase !== 'idempotence'), ...repeated] };
};

export const verify: KeptStep = async (jobHosts, history) => {
  const { job, log } = jobHosts.setting;
  const { expect, sequence: steps = [{ step: 'verify' }] } = job.scenario;
  const hasSecondRun = history.runs.some(({ phase }) => phase === 'idempotence');
  const unknowable = expect.entries.filter(({ section, fields }) => {
    const form = formOf(section);
    const readsRuns = form && 'observe' in form && form.readsRuns;
    return readsRuns && (history.converges > 1 || ('second' in fields && !hasSecondRun));
  });
  const context = {
    ...jobHosts.checkContext(),
    expect: { ...expect, entries: expect.entries.filter((entry) => !unknowable.includes(entry)) },
    runs: history.runs,
    requests: async () => history.requests,
    inheritedServices: history.services,
  };
  const skipped = unknowable.map(
    ({ section, subject, location }): CheckResult => ({
      kind: formOf(section)?.kind ?? section,
      subject: subject || section,
      passed: true,
      skipped: true,
      expected: '',
      actual: 'it is about the first runs on a fresh host',
      location,
    }),
  );
  const before = log.checks.length;
  log.checks.push(...(await checkExpectations(context)));
  if (expect.entries.some(({ section }) => section === 'survives_reboot'))
    log.checks.push(...(await checkAfterReboot(context, [await watchServices(context)])));
  const sequence = new Sequence(jobHosts, true);
  // A later `verify` of a sequence is about what a side effect has done.
  const entry = steps.find(({ step }) => step === 'verify') ?? { step: 'verify' };
  await sequence.step(entry);
  if (log.checks.length === before) {
    throw new InputError('The scenario has nothing that can be verified on a kept host.', {
      fix: 'Add expectations about the host, or a verify playbook.',
    });
  }
  log.checks.push(...skipped);
  if (skipped.length > 0) {
    const message = `Not checked: ${counted(skipped.length, 'expectation')} about the first runs on a fresh host. "rolecall test" checks all.`;
    log.warn({ message, location: skipped[0]?.location });
  }
  return history;
};

export const cleanup: KeptStep = async (jobHosts, history) => {
  await new Sequence(jobHosts, true).step({ step: 'cleanup' });
  return history;
};
