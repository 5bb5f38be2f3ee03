import type { Host } from '../../../../host/host.js';
import type { Dict } from '../../../../python/values.js';
import { type ControlResult, defineControl } from './define.js';

/** A task that `async` left running. */
export interface Job {
  id: string;
  file: string;
  /** Absent while it runs. An error is one of the harness, and is raised when somebody asks for the job. */
  end?: { result: Dict } | { error: unknown };
}

export const jobKey = (id: string): string => `async job ${id}`;
export const jobFile = (host: Host, id: string): Promise<string> => host.expandPath(`~/.ansible_async/${id}`);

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
  differences: ['Jobs are kept in memory: no file is written at `results_file`.'],
  async run({ args: { jid, mode }, connect }) {
    const host = await connect();
    const job = host.memory.get(jobKey(jid)) as Job | undefined;
    if (!job) {
      const unknown = jobStatus({ id: jid, file: await jobFile(host, jid) });
      return { ...unknown, finished: true, failed: true, msg: 'could not find job' };
    }
    if (mode === 'status') return jobStatus(job);
    host.memory.delete(jobKey(jid));
    return { ...jobStatus({ id: jid, file: job.file }), started: false, erased: job.file };
  },
});
