import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { packageFile } from '../../local/package-files.js';
import { EnvironmentError } from '../../model/errors.js';

export interface Command {
  /** For `/bin/sh`. */
  line: string;
  cwd: string;
  env: Record<string, string | undefined>;
  mostBytes: number;
  timeoutMs: number;
}

export type Outcome =
  | { ended: 'by itself'; status: number | string; stdout: Uint8Array; stderr: Uint8Array }
  | { ended: 'interrupted'; signal: string }
  | { ended: 'unstarted'; message: string }
  | { ended: 'overflowing' }
  | { ended: 'late' };

interface Thread {
  port: MessagePort;
  answered: Int32Array;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const GRACE_MS = 30_000;

let thread: Thread | undefined;

function startThread(): Thread {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const options = { workerData: { port: port2, answered }, transferList: [port2], execArgv: [] };
  new Worker(packageFile('src/jinja/lookups/command-thread.cjs'), options).unref();
  return { port: port1, answered };
}

/** Templates cannot await. Unlike `spawnSync`, this ends the command and all it started at a signal that we handle. */
export function runBlocking(command: Command): Outcome {
  thread ??= startThread();
  const { port, answered } = thread;
  Atomics.store(answered, 0, 0);
  port.postMessage({ ...command, signals: SIGNALS.filter((name) => process.listenerCount(name) > 0) });
  // The notice of the last answer may come late, so only the flag counts.
  while (Atomics.wait(answered, 0, 0, Math.max(command.timeoutMs, 0) + GRACE_MS) === 'ok');
  const answer = receiveMessageOnPort(port);
  if (answer) return answer.message;
  thread = undefined;
  throw new EnvironmentError("The thread that runs a lookup's command does not answer.");
}
