import { type Identity, launcherFor } from './become.js';
import { Channel } from './channel.js';

const LOGIN_SCRIPT = 'src/host/agent/python/login.py';

/** One request, and who makes it. */
export interface Asker extends Identity {
  /** The agents that this task has used. It keeps them to its end, even while it edits sudoers. */
  session: Set<Channel>;
  signal: AbortSignal | undefined;
}

interface UserAgent {
  /** Those with a process for as long as it lives, but for root. */
  users: string[];
  loginState: unknown;
  channel: Channel;
}

const usersOf = ({ login, become }: Identity): string[] =>
  [login, become?.user].filter((user): user is string => user !== undefined && user !== 'root');

/**
 * An agent for each way of logging in and becoming a user. Ansible does both anew for each task. Here an agent is kept
 * for as long as nothing that they read has changed.
 */
export class UserAgents {
  readonly #agents = new Map<string, UserAgent>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly first: Channel,
    private readonly mayReboot: boolean,
  ) {}

  /** Hands `use` the channel for the asker's user. `acts` says that the request may start programs. */
  with<T>(asker: Asker, acts: boolean, use: (channel: Channel) => T): Promise<T> {
    const turn = this.#turn.then(async () => {
      asker.signal?.throwIfAborted();
      if (acts) await this.#dismissAllBut(usersOf(asker));
      const isFirst = asker.login === undefined && asker.become === undefined && asker.python === undefined;
      return use(isFirst ? this.first : await this.#channelFor(asker));
    });
    this.#turn = turn.catch(() => {});
    return turn;
  }

  /** `usermod` and `userdel` refuse a user who has a process, so an idle agent must not be seen by other users' tasks. */
  async #dismissAllBut(present: string[]): Promise<void> {
    for (const [key, { users, channel }] of this.#agents) {
      if (users.every((user) => present.includes(user)) || channel.busy) continue;
      this.#agents.delete(key);
      await channel.close();
    }
  }

  async #channelFor(asker: Asker): Promise<Channel> {
    const { login, become, python, session, signal } = asker;
    const how = become && [become.user, become.method ?? 'sudo', become.flags, become.password];
    const key = JSON.stringify([login, how, python]);
    const known = this.#agents.get(key);
    if (known && session.has(known.channel)) return known.channel;
    const kwargs = { users: [login ?? 'root', ...(become ? [become.user] : [])], becomes: become !== undefined };
    const call = { script: LOGIN_SCRIPT, name: 'login_state', primitive: true, kwargs, signal };
    const loginState = await this.first.begin(call).result;
    let channel = known?.channel;
    if (channel === undefined || known?.loginState !== loginState || channel.loss) {
      this.#agents.delete(key);
      if (known?.channel.busy) this.#agents.set(`${key} ${known.loginState}`, known);
      else await channel?.close();
      channel = await Channel.open(launcherFor(this.first, asker, this.mayReboot), signal);
      this.#agents.set(key, { users: usersOf(asker), loginState, channel });
    }
    session.add(channel);
    return channel;
  }
}
