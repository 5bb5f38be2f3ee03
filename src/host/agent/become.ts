import { EnvironmentError } from '../../model/errors.js';
import { type Become, BecomeError, type HostView } from '../host.js';
import { agentArguments } from './bootstrap.js';
import { Channel } from './channel.js';
import type { Launcher } from './transport.js';

export const COMMANDS_SCRIPT = 'src/host/agent/python/commands.py';

const PASSWORD_PROMPT = /password[^\n]*: ?$/i;

function quote(word: string): string {
  return `'${word.replaceAll("'", `'"'"'`)}'`;
}

/** Ansible gives this line to a shell too, which is what splits `become_flags`. */
function becomeCommand({ user, method = 'sudo', flags }: Become, python: string): string[] {
  const agent = `/bin/sh -c ${quote(`exec ${[python, ...agentArguments()].map(quote).join(' ')}`)}`;
  const line =
    method === 'su'
      ? `su ${flags ?? ''} ${quote(user)} -c ${quote(agent)}`
      : `sudo ${flags ?? '-H -S -n'} -u ${quote(user)} ${agent}`;
  return ['/bin/sh', '-c', line];
}

function becomeLauncher(login: Channel, become: Become): Launcher {
  let outcome: Promise<unknown> = Promise.resolve();
  let prompted = false;
  return {
    async open(listener) {
      const argv = becomeCommand(become, login.python.executable);
      const exchange = login.begin({ script: COMMANDS_SCRIPT, name: 'relay', primitive: true, kwargs: { argv } });
      const { stream } = exchange;
      let spoken = false;
      outcome = exchange.result.catch((error: unknown) => error);
      exchange.onNote = (note) => {
        listener.stderr(String(note));
        prompted = !spoken && PASSWORD_PROMPT.test(String(note));
        if (prompted) listener.closed();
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
      const method = become.method ?? 'sudo';
      if (prompted) return new BecomeError(`Missing ${method} password`);
      if (!started && !fault) {
        const failure = { rc: Number(status), stderr: output && `${output}\n` };
        return new BecomeError(output || `${method} ended with exit code ${status}`, failure);
      }
      const cause = fault ?? `was ended (exit code ${status}), by a task or for lack of memory`;
      return new EnvironmentError(`Rolecall's agent for the user ${become.user} ${cause}.${output && `\n${output}`}`);
    },
  };
}

/** Stands for one Host view, and so for one task. */
export type Asker = Pick<HostView, 'become' | 'signal'>;

interface UserAgent {
  user: string;
  loginState: unknown;
  channel: Channel;
}

/**
 * An agent for each way of becoming a user. Ansible runs sudo anew for each task. Here an agent is kept for as long as
 * nothing that sudo reads has changed.
 */
export class UserAgents {
  readonly #agents = new Map<string, UserAgent>();
  #lastAsker: Asker | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(readonly login: Channel) {}

  /**
   * Hands `use` the channel for the asker's user. The login is looked at again whenever `asker` is not the last one, so a task
   * keeps its agent while it edits sudoers. `acts` says that the request may start programs.
   */
  with<T>(asker: Asker, acts: boolean, use: (channel: Channel) => T): Promise<T> {
    const { become, signal } = asker;
    const turn = this.#turn.then(async () => {
      signal?.throwIfAborted();
      const key = JSON.stringify(become && [become.user, become.method ?? 'sudo', become.flags]);
      const sameAsker = this.#lastAsker === asker;
      this.#lastAsker = asker;
      if (acts) await this.#dismissOthers(key);
      return use(become ? await this.#channelFor(key, become, sameAsker, signal) : this.login);
    });
    this.#turn = turn.catch(() => {});
    return turn;
  }

  /** `usermod` and `userdel` refuse a user who has a process, so an idle agent must not be seen by other users' tasks. */
  async #dismissOthers(key: string): Promise<void> {
    for (const [other, { user, channel }] of this.#agents) {
      if (other === key || user === 'root' || channel.busy) continue;
      this.#agents.delete(other);
      await channel.close();
    }
  }

  async #channelFor(key: string, become: Become, sameAsker: boolean, signal: Asker['signal']): Promise<Channel> {
    const known = this.#agents.get(key);
    if (known && sameAsker) return known.channel;
    const call = {
      script: COMMANDS_SCRIPT,
      name: 'login_state',
      primitive: true,
      kwargs: { user: become.user },
      signal,
    };
    const loginState = await this.login.begin(call).result;
    if (known && known.loginState === loginState && !known.channel.lost) return known.channel;
    this.#agents.delete(key);
    if (known?.channel.busy) this.#agents.set(`${key} ${known.loginState}`, known);
    else await known?.channel.close();
    const channel = await Channel.open(becomeLauncher(this.login, become), signal);
    this.#agents.set(key, { user: become.user, loginState, channel });
    return channel;
  }
}
