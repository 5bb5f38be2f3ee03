import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { EnvironmentError } from '../model/errors.js';
import { createHost } from './agent/agent-host.js';
import { agentArguments, NO_PYTHON_MARK } from './agent/bootstrap.js';
import { Channel } from './agent/channel.js';
import type { Launcher } from './agent/transport.js';
import type { Host } from './host.js';

export interface LocalHostOptions {
  cwd?: string | undefined;
  /** Added to this process's environment. */
  env?: Record<string, string | undefined> | undefined;
  /** Default: the `python3` on PATH. */
  python?: string | undefined;
}

export interface LocalHost extends AsyncDisposable {
  host: Host;
  close(): Promise<void>;
}

function localLauncher({ cwd, env, python = 'python3' }: LocalHostOptions): Launcher {
  let ending = 'was ended';
  let missing = false;
  return {
    async open(listener) {
      // Its own session keeps the terminal's Ctrl-C from it. It exits when its stdin closes.
      const child = spawn(python, agentArguments(), { cwd, env: { ...process.env, ...env }, detached: true });
      child.stdout.on('data', listener.stdout);
      child.stderr.setEncoding('utf8').on('data', listener.stderr);
      child.stdin.on('error', () => {});
      child.on('error', () => {
        missing = true;
        listener.closed();
      });
      child.on('close', listener.closed).on('exit', (code, signal) => {
        ending = signal ? `was ended by ${signal}` : `ended with exit code ${code}`;
        // A daemon that it forked may hold the pipes, and then 'close' never comes.
        setTimeout(listener.closed, 200).unref();
      });
      return {
        write: (data) => child.stdin.write(data),
        end: () => child.stdin.end(),
        destroy() {
          for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy();
          child.unref();
        },
      };
    },
    async explain({ output, fault }) {
      if (missing || output.includes(NO_PYTHON_MARK)) {
        return new EnvironmentError(
          `Tasks on localhost need Python 3.6 or later, and this machine has no such ${python}.`,
          {
            fix: 'Install python3 and put it on PATH.',
          },
        );
      }
      return new EnvironmentError(`Rolecall's agent on localhost ${fault ?? ending}.${output && `\n${output}`}`);
    },
  };
}

function currentUser(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
}

/** This machine as a Host, for `delegate_to: localhost`. */
export async function startLocalHost(options: LocalHostOptions = {}): Promise<LocalHost> {
  if (options.cwd !== undefined && !existsSync(options.cwd)) {
    throw new EnvironmentError(`Tasks on localhost run in ${options.cwd}, which does not exist.`);
  }
  const channel = await Channel.open(localLauncher(options));
  const close = (): Promise<void> => channel.close();
  const host = createHost(channel, { name: 'localhost', kind: 'local', env: {}, knownUser: currentUser() });
  return { host, close, [Symbol.asyncDispose]: close };
}
