import { posix } from 'node:path';
import type { Host } from '../../../../host/host.js';
import { UnsupportedError } from '../../../../model/errors.js';
import { toDict } from '../../../../python/convert.js';
import { dumpJson } from '../../../../python/json/index.js';
import type { Dict } from '../../../../python/values.js';
import { type ControlResult, defineControl } from './define.js';

/** A task that `async` left running. */
export interface Job {
  id: string;
  file: string;
  /** Absent while it runs. An error is one of the harness, and is raised when somebody asks for the job. */
  end?: { result: Dict } | { error: unknown };
  /** Settles once its file holds its end. */
  saved?: Promise<void>;
}

export const jobKey = (id: string): string => `async job ${id}`;
export const jobFile = (host: Host, id: string): Promise<string> => host.expandPath(`~/.ansible_async/${id}`);

/** Keeps the job's state where Ansible does, for a role that looks there. */
export async function writeJobFile(host: Host, { id, file, end }: Job): Promise<void> {
  const running = toDict({ started: true, finished: false, ansible_job_id: id });
  await host.system('os.makedirs', [posix.dirname(file), 0o777, true]);
  await host.write(file, dumpJson(end && 'result' in end ? end.result : running));
}

export function jobStatus({ id, file, end }: Job): ControlResult {
  if (end && 'error' in end) throw end.error;
  const empty = { stdout: '', stderr: '', stdout_lines: [], stderr_lines: [] };
  const status = { started: true, finished: end !== undefined, ...empty, ansible_job_id: id, results_file: file };
  return { ...status, ...Object.fromEntries(end?.result ?? []) };
}

export const asyncStatus = defineControl({
  args: {
    jid: { type: 'str', required: true },
    mode: { type: 'str', choices: ['status', 'cleanup'], default: 'status' },
  },
  async run({ args: { jid, mode }, connect }) {
    const host = await connect();
    const job = host.memory.get(jobKey(jid)) as Job | undefined;
    if (job?.end) await job.saved;
    // The file is in the home of the user who started the job, and another does not find it.
    const file = await jobFile(host, jid);
    const isThere = await host.stat(file).catch(() => undefined);
    if (isThere && !job)
      throw new UnsupportedError(`The job ${jid} was not started by this run.`, { fix: 'Run with --engine ansible.' });
    if (!job || !isThere) {
      const unknown = jobStatus({ id: jid, file });
      return { ...unknown, finished: true, failed: true, msg: 'could not find job' };
    }
    if (mode === 'status') return jobStatus(job);
    host.memory.delete(jobKey(jid));
    await host.system('os.unlink', [file]);
    return { ...jobStatus({ id: jid, file: job.file }), started: false, erased: job.file };
  },
});
