const GRACE_MS = 2000;
const KEPT_OUTPUT = 8000;

export interface Finished {
  /** Undefined when it could not start, or a signal ended it. */
  exitCode: number | undefined;
  /** The end of what it printed. */
  output: string;
}

/** Runs a program in a process group of its own. When `signal` aborts, the group is ended and the reason thrown. */
export async function runInGroup(
  program: string,
  args: string[],
  { cwd, env, signal }: { cwd?: string; env?: Record<string, string>; signal?: AbortSignal | undefined },
): Promise<Finished> {
  const { execa } = await import('execa');
  signal?.throwIfAborted();
  const child = execa(program, args, { cwd, env, stdin: 'ignore', detached: true, buffer: false, reject: false });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-KEPT_OUTPUT);
    });
  }

  const signalGroup = (name: NodeJS.Signals): void => {
    try {
      if (child.pid !== undefined) process.kill(-child.pid, name);
    } catch {
      // The group is gone already.
    }
  };
  let timer: NodeJS.Timeout | undefined;
  // SIGTERM comes first, because Ansible passes it on to workers that have left the group.
  const stop = (): void => {
    signalGroup('SIGTERM');
    timer = setTimeout(signalGroup, GRACE_MS, 'SIGKILL');
  };
  signal?.addEventListener('abort', stop, { once: true });
  const result = await child;
  signal?.removeEventListener('abort', stop);
  clearTimeout(timer);
  if (signal?.aborted) {
    signalGroup('SIGKILL');
    throw signal.reason;
  }
  return { exitCode: result.exitCode, output: output.trim() || (result.failed ? (result.shortMessage ?? '') : '') };
}

/** The last few lines of a program's output, on one line. */
export function lastWords(output: string, lines = 3): string {
  return output
    .trim()
    .split(/\s*\n\s*/)
    .slice(-lines)
    .join(' ');
}
