import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError } from '../../model/errors.js';
import { type Become, BecomeError, HostError, LoginError, RebootError } from '../host.js';
import { agentArguments } from './bootstrap.js';
import type { Channel } from './channel.js';
import type { Launcher } from './transport.js';

export const COMMANDS_SCRIPT = 'src/host/agent/python/commands.py';

/** Whom an agent runs as, and in which Python. With none of these it is the target's first agent. */
export interface Identity {
  login?: string | undefined;
  become?: Become | undefined;
  python?: string | undefined;
}

const PASSWORD_PROMPT = /password[^\n]*: ?$/i;
/** Ansible knows sudo's prompt only at the start of a line. sudo-rs puts words of its own before it. */
const OWN_PROMPT = /^\[sudo via ansible, /m;
/** What would make a shell run a command of its own. */
const SHELL_COMMAND = /[;&|<>()`\n]/;

function quote(word: string): string {
  return `'${word.replaceAll("'", `'"'"'`)}'`;
}

function sudoFlags({ flags = '-H -S -n', password }: Become): string {
  if (!password) return flags;
  const key = Array.from({ length: 32 }, () => String.fromCharCode(randomInt(97, 123))).join('');
  const asking = flags.split(/\s+/).filter((flag) => flag !== '-n' && flag !== '--non-interactive');
  const withoutN = asking.map((flag) => flag.replace(/^(-[A-Za-z]*)n([A-Za-z]*)$/, '$1$2'));
  return `${withoutN.join(' ')} -p "[sudo via ansible, key=${key}] password:"`;
}

/** Ansible gives this line to a shell too, with flags and user unquoted, so `#1000` begins a comment. */
function becomeLine(become: Become, command: string[]): string {
  const agent = `/bin/sh -c ${quote(`exec ${command.map(quote).join(' ')}`)}`;
  const user = SHELL_COMMAND.test(become.user) ? quote(become.user) : become.user;
  return become.method === 'su'
    ? `su ${become.flags ?? ''} ${user} -c ${quote(agent)}`
    : `sudo ${sudoFlags(become)} -u ${user} ${agent}`;
}

/** Starts an agent under the target's first one. */
export function launcherFor(first: Channel, { login, become, python }: Identity, mayReboot: boolean): Launcher {
  let outcome: Promise<unknown> = Promise.resolve();
  let strangePrompt: string | undefined;
  return {
    async open(listener) {
      const command = [python ?? first.python.executable, ...agentArguments()];
      const argv = become ? ['/bin/sh', '-c', becomeLine(become, command)] : command;
      const kwargs = { argv, user: login ?? null };
      const exchange = first.begin({ script: COMMANDS_SCRIPT, name: 'relay', primitive: true, kwargs });
      const { stream } = exchange;
      let password = become?.password;
      let spoken = false;
      outcome = exchange.result.catch((error: unknown) => error);
      exchange.onNote = (note) => {
        const asks = !spoken && PASSWORD_PROMPT.test(String(note));
        if (asks && password && become?.method !== 'su' && !OWN_PROMPT.test(String(note))) {
          strangePrompt ??= String(note).trim();
        } else if (asks && password) {
          stream.write(`${password}\n`);
          password = undefined;
          return;
        }
        listener.stderr(String(note));
        // Nobody answers, so sudo or su gives up in its own words.
        if (asks) stream.end();
      };
      stream.on('data', (data: Buffer) => {
        spoken = true;
        listener.stdout(data);
      });
      stream.on('end', listener.closed).on('error', listener.closed);
      return { write: (data) => stream.write(data), end: () => stream.end(), destroy: () => stream.destroy() };
    },
    async explain({ started, output, fault }) {
      const status = await outcome;
      if (status instanceof EnvironmentError) return status;
      // A shutdown ends all processes at once, and the first agent may outlast this one by a moment.
      if (started && mayReboot && (await Promise.race([first.ended, sleep(1000)])) instanceof RebootError)
        return first.ended;
      if (status instanceof HostError && status.code === 'NoSuchUser') return new LoginError(String(login));
      if (strangePrompt !== undefined)
        return new BecomeError(
          `Task failed: timeout waiting for privilege escalation password prompt:\n${strangePrompt}`,
        );
      if (!started && !fault) {
        const stderr = status instanceof HostError ? status.message : output;
        const failure = { rc: status instanceof HostError ? 126 : Number(status), stderr: stderr && `${stderr}\n` };
        return new BecomeError(stderr || `${become?.method ?? 'sudo'} ended with exit code ${status}`, failure);
      }
      const cause = fault ?? `was ended (exit code ${status}), by a task or for lack of memory`;
      const user = become?.user ?? login ?? 'root';
      return new EnvironmentError(`Rolecall's agent for the user ${user} ${cause}.${output && `\n${output}`}`);
    },
  };
}
