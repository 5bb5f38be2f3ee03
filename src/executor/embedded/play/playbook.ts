import { setMaxListeners } from 'node:events';
import { InterruptedError, RolecallError } from '../../../model/errors.js';
import type { RunOutcome } from '../../../model/events.js';
import { TemplateError } from '../../../python/errors.js';
import type { RunRequest } from '../../executor.js';
import { loadPlaybook } from '../load/plays.js';
import { checkNamesAreInstalled } from './installed-names.js';
import { runPlay } from './play.js';
import { Run, RunAborted, type RunServices } from './run.js';
import { runVariables } from './variables.js';

/** A job that nobody waited for may have met something that we refuse. */
function raiseJobErrors({ jobs }: Run): void {
  for (const { job, location } of jobs) {
    if (!job.end || !('error' in job.end)) continue;
    if (job.end.error instanceof RolecallError) job.end.error.location ??= location;
    throw job.end.error;
  }
}

export async function runPlaybook(request: RunRequest, services: RunServices): Promise<RunOutcome> {
  const { loader } = services;
  const { signal } = request;

  // Every request in flight listens to it, and hosts and modules make many at once.
  setMaxListeners(0, signal);
  const run = new Run(request, services);
  loader.runVariables = runVariables(run);
  const { playbook, inventory } = request;
  loader.givenInMemory.push(
    'plays' in playbook ? playbook.plays : [],
    ...[...inventory.hosts, ...inventory.groups.values()].map(({ vars }) => vars),
  );
  const recap = (): RunOutcome['recap'] => Object.fromEntries(run.recap);
  try {
    const plays = loadPlaybook(loader, playbook);
    // A rehearsal leaves this to the real run, which has Ansible loaded by then.
    for (const { sections, context } of request.taskLog?.isRehearsal ? [] : plays) {
      await checkNamesAreInstalled(services, [...sections, ...context.play.handlers].flat(), context);
    }
    for (const play of plays) if (!(await runPlay(run, play))) break;
    signal.throwIfAborted();
    raiseJobErrors(run);
  } catch (error) {
    if (signal.aborted)
      throw signal.reason instanceof RolecallError
        ? signal.reason
        : new InterruptedError('Interrupted.', { cause: signal.reason });
    if (!(error instanceof RunAborted || error instanceof TemplateError)) throw error;
    return { recap: recap(), succeeded: false, abort: { message: error.message, location: error.location } };
  }
  return { recap: recap(), succeeded: run.succeeded };
}
