import { type Duplex, PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { EnvironmentError, InputError } from '../../model/errors.js';
import type { Json, JsonObject } from '../../model/json.js';
import {
  type CommandOptions,
  type CommandResult,
  type FileStat,
  type Host,
  HostError,
  type HostView,
  RebootError,
} from '../host.js';
import { COMMANDS_SCRIPT } from './become.js';
import type { Call, Channel } from './channel.js';
import type { Exchange } from './exchange.js';
import { isMessage } from './frames.js';
import { type Asker, UserAgents } from './user-agents.js';

const FILES_SCRIPT = 'src/host/agent/python/files.py';
const MEGABYTE = 1024 * 1024;
const OUTPUT_LIMIT = 32 * MEGABYTE;
const READ_LIMIT = 256 * MEGABYTE;

interface Target {
  /** For messages. */
  name: string;
  kind: Host['kind'];
  agents: UserAgents;
  /** A machine's. Gives its next agent, once it is up again. */
  afterReboot?: (() => Promise<Pick<Target, 'env'> & { channel: Channel }>) | undefined;
  reconnecting?: Promise<void> | undefined;
  memory: Map<string, unknown>;
  /** Under every view's environment, and every user's. */
  env: Record<string, string>;
  /** Ansible's local connection knows its user, and skips becoming it. Its container connections do not. */
  knownUser?: string | undefined;
  imageUser?: string | undefined;
}

export function createHost(channel: Channel, target: Omit<Target, 'agents' | 'memory'>): Host {
  return new AgentHost(
    { ...target, agents: new UserAgents(channel, target.kind === 'machine'), memory: new Map() },
    {},
  );
}

async function reconnectIfRebooted(target: Target): Promise<void> {
  const { agents, afterReboot } = target;
  if (!afterReboot || !((await agents.first.loss) instanceof RebootError) || target.agents !== agents) return;
  target.reconnecting ??= afterReboot().then(({ channel, env }) => {
    Object.assign(target, { agents: new UserAgents(channel, true), env, reconnecting: undefined });
  });
  await target.reconnecting;
}

function bytesOf(content: string | Uint8Array): Uint8Array {
  return typeof content === 'string' ? Buffer.from(content) : content;
}

/** A shortage is the environment's fault. As a task's failure, a rescue could hide it. */
function shortage(name: string, { code, message }: HostError): EnvironmentError | undefined {
  if (code === 'ENOSPC') {
    const fix = 'Free some space on the container engine, for instance with `rolecall prune`.';
    return new EnvironmentError(`${name} is out of disk space: ${message}`, { fix });
  }
  if (code !== 'ENOMEM' && code !== 'MemoryError') return undefined;
  const fix = 'Give the container engine more memory, or lower --jobs.';
  return new EnvironmentError(`${name} is out of memory: ${message}`, { fix });
}

class AgentHost implements Host {
  readonly kind: Host['kind'];
  readonly python: Host['python'];
  readonly imageUser: string | undefined;
  readonly memory: Map<string, unknown>;
  readonly #asker: Asker;

  constructor(
    private readonly target: Target,
    private readonly settings: HostView,
    session: Asker['session'] = new Set(),
  ) {
    const { login, become, python, signal } = settings;
    this.kind = target.kind;
    this.python = python ?? target.agents.first.python;
    this.imageUser = target.imageUser;
    this.memory = target.memory;
    this.#asker = {
      login: login === 'root' ? undefined : login,
      become: become?.user === target.knownUser ? undefined : become,
      python: python?.apart ? python.executable : undefined,
      session,
      signal,
    };
  }

  view(view: HostView): Host {
    const session = 'login' in view || 'become' in view ? undefined : this.#asker.session;
    return new AgentHost(this.target, { ...this.settings, ...view }, session);
  }

  async run(argv: readonly string[], options: CommandOptions = {}): Promise<CommandResult> {
    const { cwd, env, stdin, executable, timeoutMs } = options;
    const prompt = options.prompt && { ...options.prompt, answer: bytesOf(options.prompt.answer) };
    const timeout = timeoutMs === undefined ? undefined : timeoutMs / 1000;
    const kwargs = { argv, cwd, executable, timeout, prompt, stdin: stdin && bytesOf(stdin), limit: OUTPUT_LIMIT };
    const answer = await this.#ask({ script: COMMANDS_SCRIPT, name: 'run', primitive: true, kwargs, env }, true);
    const { rc, stdout, stderr, timedOut, overflowed } = isMessage(answer) ? answer : {};
    if (overflowed) {
      throw new InputError(
        `A command on ${this.target.name} printed more than ${OUTPUT_LIMIT / MEGABYTE} MB, and was ended.`,
        {
          fix: 'Send its output to a file or to /dev/null.',
        },
      );
    }
    if (typeof rc !== 'number' || !Buffer.isBuffer(stdout) || !Buffer.isBuffer(stderr)) {
      throw new EnvironmentError(
        `Rolecall's agent on ${this.target.name} sent something that is not a command's result.`,
      );
    }
    return {
      rc,
      stdout: stdout.toString(),
      stderr: stderr.toString(),
      stdoutBytes: stdout,
      stderrBytes: stderr,
      timedOut: timedOut === true,
    };
  }

  async converse(argv: readonly string[], peer: Duplex): Promise<Pick<CommandResult, 'rc' | 'stderr'>> {
    let stderr = '';
    const call = { script: COMMANDS_SCRIPT, name: 'relay', primitive: true, kwargs: { argv, user: null } };
    const rc = await this.#ask(call, true, async (exchange) => {
      exchange.onNote = (note) => {
        stderr = (stderr + note).slice(-MEGABYTE);
      };
      peer
        .on('error', () => exchange.stream.end())
        .pipe(exchange.stream.on('error', () => peer.destroy()))
        .pipe(peer);
    });
    return { rc: Number(rc), stderr };
  }

  async which(program: string): Promise<string | undefined> {
    return (await this.#file<string | null>('which', { program })) ?? undefined;
  }

  async stat(path: string, { follow = false } = {}): Promise<FileStat | undefined> {
    return (await this.#file<FileStat | null>('status', { path, follow })) ?? undefined;
  }

  async read(path: string): Promise<Buffer> {
    const pieces: Buffer[] = [];
    let size = 0;
    const call = { script: FILES_SCRIPT, name: 'read', primitive: true, kwargs: { path } };
    await this.#ask(call, false, ({ stream }) => {
      stream.on('error', () => {});
      stream.on('data', (piece: Buffer) => {
        pieces.push(piece);
        size += piece.length;
        if (size <= READ_LIMIT) return;
        const limit = `${READ_LIMIT / MEGABYTE} MB`;
        stream.destroy(
          new InputError(`${path} on ${this.target.name} is over the limit of ${limit} for a file that is read whole.`),
        );
      });
      return new Promise((resolve) => stream.on('end', resolve).on('close', resolve));
    });
    return Buffer.concat(pieces);
  }

  readStream(path: string): Readable {
    const content = new PassThrough();
    const call = { script: FILES_SCRIPT, name: 'read', primitive: true, kwargs: { path } };
    this.#ask(call, false, ({ stream }) => pipeline(stream.end(), content)).catch((error) => content.destroy(error));
    return content;
  }

  async write(path: string, content: string | Uint8Array | Readable, options: { mode?: number } = {}): Promise<void> {
    const mode = options.mode ?? null;
    if (!(content instanceof Readable) && content.length <= MEGABYTE) {
      return void (await this.#file('write', { path, mode, content: bytesOf(content) }));
    }
    const source = content instanceof Readable ? content : Readable.from([bytesOf(content)]);
    // It may fail before the request has begun; the pipeline then reports that.
    source.on('error', () => {});
    const call = { script: FILES_SCRIPT, name: 'write', primitive: true, kwargs: { path, mode, content: null } };
    try {
      await this.#ask(call, false, ({ stream }) => pipeline(source, stream).catch(() => {}));
    } finally {
      source.destroy();
    }
  }

  list(path: string): Promise<string[]> {
    return this.#file('names', { path });
  }

  checksum(path: string, algorithm = 'sha1'): Promise<string> {
    return this.#file('checksum', { path, algorithm });
  }

  async expandPath(path: string): Promise<string> {
    if (!path.startsWith('~') && !path.includes('$')) return path;
    return String(await this.#ask({ script: FILES_SCRIPT, name: 'expand_path', kwargs: { path } }, false));
  }

  system<T extends Json = Json>(name: string, args: Json[] = [], kwargs: JsonObject = {}): Promise<T> {
    return this.#ask({ script: FILES_SCRIPT, name: 'system', kwargs: { name, args, kwargs } }, false) as Promise<T>;
  }

  call<T>(script: string, name: string, kwargs?: Record<string, unknown>): Promise<T> {
    return this.#ask({ script, name, kwargs }, true) as Promise<T>;
  }

  #file<T>(name: string, kwargs: Record<string, unknown>): Promise<T> {
    return this.#ask({ script: FILES_SCRIPT, name, primitive: true, kwargs }, false) as Promise<T>;
  }

  async #ask(call: Call, acts: boolean, attach?: (exchange: Exchange) => Promise<unknown>): Promise<unknown> {
    const { signal } = this.settings;
    if (this.target.agents.first.loss) await reconnectIfRebooted(this.target);
    signal?.throwIfAborted();
    const env = { ...this.target.env, ...this.settings.env, ...call.env };
    const { finished } = await this.target.agents.with(this.#asker, acts, (channel) => {
      const exchange = channel.begin({ ...call, env, signal });
      return { finished: Promise.all([exchange.result, attach?.(exchange)]) };
    });
    try {
      return (await finished)[0];
    } catch (error) {
      throw (error instanceof HostError && shortage(this.target.name, error)) || error;
    }
  }
}
