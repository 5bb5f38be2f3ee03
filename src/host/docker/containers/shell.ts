import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ReadStream, WriteStream } from 'node:tty';
import type { ContainerInspectInfo } from 'dockerode';
import { EnvironmentError } from '../../../model/errors.js';
import { demultiplexer } from '../engine/demultiplex.js';
import { type Docker, isNotFound } from '../engine/docker.js';
import { bootedMachine, inMachine } from '../machine/commands.js';
import { bootedWithoutAdmin, withoutAdmin } from './systemd.js';

const BEST_SHELL = ['/bin/sh', '-c', 'command -v bash >/dev/null && exec bash; exec sh'];

export interface ShellOptions {
  /** Default: bash, or sh where there is none. */
  command?: string[] | undefined;
  stdin?: Readable & Partial<Pick<ReadStream, 'isTTY' | 'setRawMode'>>;
  stdout?: Writable & Partial<Pick<WriteStream, 'isTTY' | 'rows' | 'columns'>>;
  stderr?: Writable;
}

/** A kept container has stopped if the engine was restarted since. */
async function ensureRunning(docker: Docker, container: string): Promise<ContainerInspectInfo> {
  try {
    const details = await docker.call((client) => client.getContainer(container).inspect());
    if (!details.State.Running) await docker.call((client) => client.getContainer(container).start());
    return details;
  } catch (error) {
    if (!isNotFound(error)) throw error;
    throw new EnvironmentError(`There is no container named ${container}.`, { fix: 'Run the test again with --keep.' });
  }
}

/** Joins this terminal to a shell in a container, and returns the shell's exit code. */
export async function openShell(docker: Docker, containerName: string, options: ShellOptions = {}): Promise<number> {
  const { command = BEST_SHELL, stdin = process.stdin, stdout = process.stdout, stderr = process.stderr } = options;
  const container = encodeURIComponent(containerName);
  const { Args } = await ensureRunning(docker, container);
  const plain = bootedWithoutAdmin(Args) ? withoutAdmin(command) : command;
  const Cmd = bootedMachine(Args) ? inMachine(command) : plain;
  const Tty = Boolean(stdin.isTTY && stdout.isTTY);
  const Env = Tty ? [`TERM=${process.env.TERM ?? 'xterm'}`] : [];
  const body = { Cmd, Env, Tty, AttachStdin: true, AttachStdout: true, AttachStderr: true };
  const { id } = await docker.call((client) => client.getContainer(container).exec(body));
  const socket = await docker.startExec(id, Tty);

  const resize = (): void => {
    const query = { h: stdout.rows || 24, w: stdout.columns || 80 };
    docker.call((client) => client.getExec(id).resize(query)).catch(() => {});
  };
  const show = (data: Buffer): void => void stdout.write(data);
  socket.on('data', Tty ? show : demultiplexer(show, (data) => stderr.write(data)));
  if (Tty) {
    stdin.setRawMode?.(true);
    stdout.on('resize', resize);
    resize();
  }
  stdin.pipe(socket);
  await new Promise((resolve) => socket.on('end', resolve).on('close', resolve).on('error', resolve));
  stdin.unpipe(socket).pause();
  socket.destroy();
  stdout.off('resize', resize);
  if (Tty) stdin.setRawMode?.(false);

  // The engine learns the exit code a moment after the output ends.
  for (let tries = 0; tries < 40; tries += 1) {
    const { Running, ExitCode } = await docker.call((client) => client.getExec(id).inspect());
    if (!Running && ExitCode !== null) return ExitCode;
    await sleep(50);
  }
  throw docker.unreachable(`it dropped the connection to ${containerName}`);
}
