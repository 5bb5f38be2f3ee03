import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peek } from '../../host/state/disk/text.js';
import { EnvironmentError, InputError, type Location } from '../../model/errors.js';
import type { RunOutcome, TaskSecrets } from '../../model/events.js';
import { omittedAt } from '../../model/injection.js';
import type { JsonObject } from '../../model/json.js';
import type { AfterPackageTask, AnsibleInstall, Executor, RunRequest } from '../executor.js';
import { type ConnectionRequest, serveConnection } from './connection.js';
import { FactCache } from './fact-cache.js';
import { prepareInvocation } from './invocation.js';
import { type Finished, lastWords, runInGroup } from './process-group.js';
import { startRelay, UnreachableError } from './relay.js';
import type { Report } from './reports.js';
import { RunLog } from './run-log.js';

type AroundTask =
  | { operation: 'omitted'; place: Location | null }
  | { operation: 'before_packages'; host: string; args: JsonObject }
  | { operation: 'after_packages'; number: number; succeeded: boolean };

type PluginRequest =
  | ConnectionRequest
  | { operation: 'report'; report: Report }
  | ({ operation: 'secrets' } & TaskSecrets)
  | { operation: 'inject'; host: string; id: string; place: Location | null }
  | AroundTask
  | { operation: 'observe'; host: string; path: string; before: string | null; id: string; owner: string | null };

/** A unix socket's path holds about 100 bytes. */
const LONGEST_TMPDIR = 70;

export function createAnsibleExecutor(install: AnsibleInstall): Executor {
  const factCache = new FactCache();
  return {
    name: 'ansible',
    async run(request) {
      const parent = Buffer.byteLength(tmpdir()) > LONGEST_TMPDIR ? '/tmp' : tmpdir();
      const folder = await mkdtemp(join(parent, 'rolecall-ansible-'));
      try {
        return await runPlaybook(install, request, folder, factCache);
      } finally {
        await rm(folder, { recursive: true, force: true, maxRetries: 3 });
      }
    },
    close: () => factCache.remove(),
  };
}

async function runPlaybook(
  install: AnsibleInstall,
  request: RunRequest,
  folder: string,
  factCache: FactCache,
): Promise<RunOutcome> {
  const { args, env, socket, locate } = await prepareInvocation(request, folder, factCache);
  const log = new RunLog(request, locate);
  const packageTasks: (AfterPackageTask | undefined)[] = [];
  const relay = await startRelay<PluginRequest>(socket, async (asked, signal) => {
    if (asked.operation === 'omitted') return omittedAt(request.omission, locate(asked.place));
    if (asked.operation === 'before_packages')
      return packageTasks.push(await request.beforePackageTask?.(asked.host, asked.args)) - 1;
    if (asked.operation === 'after_packages') return packageTasks[asked.number]?.(asked.succeeded);
    return answer(asked, request, log, signal);
  });
  try {
    const finished = await runInGroup(install.python, args, {
      cwd: request.project.cwd,
      env,
      signal: AbortSignal.any([request.signal, relay.broken]),
    });
    log.flush();
    return outcomeOf(finished, log, install);
  } finally {
    await relay.close();
  }
}

async function answer(
  asked: Exclude<PluginRequest, AroundTask>,
  request: RunRequest,
  log: RunLog,
  signal: AbortSignal,
): Promise<unknown> {
  if (asked.operation === 'report') return log.take(asked.report);
  if (asked.operation === 'secrets') return request.noteSecrets?.(asked);
  if (asked.operation === 'inject') return log.inject(asked);

  const host = request.inventory.hosts.find(({ name }) => name === asked.host)?.host?.view({ signal });
  if (host === undefined) {
    if (asked.operation === 'peek' || asked.operation === 'observe') return null;
    throw new UnreachableError(`${asked.host} is not one of this scenario's containers`);
  }
  if (asked.operation !== 'observe') return serveConnection(asked, host);

  const { id, owner, path, before } = asked;
  const after = await peek(host, path);
  if (before !== null && after !== null && before !== after) {
    log.addDiff({ id, host: owner ?? asked.host }, { path, before, after });
  }
  return null;
}

function outcomeOf({ exitCode, output }: Finished, log: RunLog, install: AnsibleInstall): RunOutcome {
  if (log.error && !log.started) {
    throw new InputError(`Ansible refuses the playbook: ${log.error.message}`, { location: log.error.location });
  }
  if (log.error) return { recap: log.recap ?? log.counted, succeeded: false, abort: log.error };
  if (log.recap === undefined || exitCode === undefined) {
    const crash = /Unexpected Exception, this is probably a bug: (.*)/.exec(output)?.[1];
    if (crash !== undefined) {
      throw new EnvironmentError(`ansible-playbook ${install.version} crashed: ${crash}`, {
        fix: 'A keyword that is empty or of the wrong type can cause this. --engine embedded names its line.',
      });
    }
    throw new EnvironmentError(`ansible-playbook ${install.version} stopped before its recap: ${lastWords(output)}`, {
      fix: `Check that ${join(install.binDir, 'ansible-playbook')} works, or try another with --ansible 2.19.`,
    });
  }
  return { recap: log.recap, succeeded: exitCode === 0 };
}
