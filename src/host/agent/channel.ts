import { setMaxListeners } from 'node:events';
import { EnvironmentError, messageOf } from '../../model/errors.js';
import { engineTimeoutSeconds } from '../docker/engine/timeout.js';
import type { Host } from '../host.js';
import { agentSource, READY_MARK, scriptSource } from './bootstrap.js';
import { Exchange } from './exchange.js';
import { encodeFrame, FrameReader, isMessage, type Message } from './frames.js';
import type { Launcher, Transport } from './transport.js';

const OUTPUT_KEPT = 2000;
/** Silence is counted in ticks, so that a busy or suspended harness does not blame the target. */
const TICK_SECONDS = 1;

export interface Call {
  script: string;
  name: string;
  kwargs?: Record<string, unknown> | undefined;
  /** The function takes the agent's Request first, and leaves `os.environ` alone. */
  primitive?: boolean;
  env?: Record<string, string> | undefined;
  signal?: AbortSignal | undefined;
}

function pythonOf(greeting: unknown): Host['python'] {
  const { executable, version } = isMessage(greeting) ? greeting : {};
  const [major, minor, patch] = Array.isArray(version) ? version : [];
  return { executable: String(executable), version: [Number(major), Number(minor), Number(patch)] };
}

/** The harness's end of the conversation with one agent. */
export class Channel {
  python: Host['python'] = { executable: '', version: [0, 0, 0] };
  readonly #exchanges = new Map<number, Exchange>();
  readonly #sentScripts = new Set<string>();
  readonly #frames = new FrameReader();
  #transport: Transport | undefined;
  #nextId = 1;
  #started = false;
  #preamble: string | undefined = '';
  #output = '';
  #loss: Promise<Error> | undefined;
  #silentTicks = 0;
  #watchdog: NodeJS.Timeout | undefined;
  #onClosed: () => void = () => {};
  #onEnded: (loss: Promise<Error>) => void = () => {};
  /** The loss, whenever it comes. */
  readonly ended = new Promise<Error>((resolve) => {
    this.#onEnded = resolve;
  });

  private constructor(private readonly launcher: Launcher) {}

  static async open(launcher: Launcher, signal?: AbortSignal): Promise<Channel> {
    const channel = new Channel(launcher);
    try {
      await channel.#start(signal);
    } catch (error) {
      channel.destroy();
      throw error;
    }
    return channel;
  }

  get busy(): boolean {
    return this.#exchanges.size > 0;
  }

  /** Why the agent is gone, if it is. */
  get loss(): Promise<Error> | undefined {
    return this.#loss;
  }

  begin({ script, name, kwargs = {}, primitive, env = {}, signal }: Call): Exchange {
    const id = this.#nextId++;
    const source = this.#sentScripts.has(script) ? undefined : scriptSource(script);
    const frame = encodeFrame({ id, script, source, name, kwargs, primitive, env });
    const exchange = this.#track(id, signal);
    if (this.#loss) {
      void this.#loss.then((error) => exchange.fail(error));
    } else if (!signal?.aborted) {
      this.#sentScripts.add(script);
      this.#transport?.write(frame);
    }
    return exchange;
  }

  /** Asks the agent to exit, and waits until it has. */
  async close(): Promise<void> {
    if (this.#loss) return;
    const closed = new Promise<void>((resolve) => {
      this.#onClosed = resolve;
    });
    this.#fail(Promise.resolve(new EnvironmentError('The target was closed while a request was running.')));
    this.#transport?.end();
    const impatience = setTimeout(this.#onClosed, 2000);
    await closed;
    clearTimeout(impatience);
    this.#transport?.destroy();
  }

  destroy(): void {
    this.#fail(Promise.resolve(new EnvironmentError('The target was removed while a request was running.')));
    this.#transport?.destroy();
  }

  async #start(signal: AbortSignal | undefined): Promise<void> {
    this.#transport = await this.launcher.open({
      stdout: (data) => this.#receive(data),
      stderr: (text) => this.#remember(text),
      closed: () => {
        this.#onClosed();
        this.#lose();
      },
    });
    if (this.#loss) throw await this.#loss;
    if (this.#preamble === undefined) this.#transport.write(agentSource());
    this.#watchdog = setInterval(() => this.#tick(), TICK_SECONDS * 1000).unref();
    this.python = pythonOf(await this.#track(0, signal).result);
    this.#started = true;
  }

  #track(id: number, signal: AbortSignal | undefined): Exchange {
    const abort = (): void => exchange.cancel(signal?.reason);
    const exchange = new Exchange(
      (fields) => this.#send({ id, ...fields }),
      () => {
        this.#exchanges.delete(id);
        signal?.removeEventListener('abort', abort);
      },
    );
    this.#exchanges.set(id, exchange);
    // Any number of requests may overlap on one view's signal.
    if (signal) setMaxListeners(0, signal);
    if (signal?.aborted) queueMicrotask(abort);
    else signal?.addEventListener('abort', abort);
    return exchange;
  }

  #send(message: Message): void {
    if (this.#started && !this.#loss) this.#transport?.write(encodeFrame(message));
  }

  #receive(data: Buffer): void {
    this.#silentTicks = 0;
    if (this.#loss) return;
    if (this.#preamble !== undefined) {
      this.#preamble = (this.#preamble + data.toString('latin1')).slice(-OUTPUT_KEPT);
      if (!this.#preamble.includes(READY_MARK)) return;
      this.#preamble = undefined;
      this.#transport?.write(agentSource());
      return;
    }
    try {
      for (const message of this.#frames.read(data)) this.#exchanges.get(Number(message.id))?.receive(message);
    } catch (error) {
      this.#lose(`sent something that is not an answer (${messageOf(error).slice(0, 100)})`);
    }
  }

  #remember(text: string): void {
    this.#output = (this.#output + text).slice(-OUTPUT_KEPT);
  }

  #tick(): void {
    this.#silentTicks = this.busy ? this.#silentTicks + 1 : 0;
    if (this.#silentTicks * TICK_SECONDS > engineTimeoutSeconds())
      this.#lose(`has not answered for ${engineTimeoutSeconds()} seconds`);
    else if (this.busy) this.#send({ id: 0, ping: true });
  }

  #lose(fault?: string): void {
    if (this.#loss) return;
    const output = `${this.#preamble ?? ''}${this.#output}`.trim();
    this.#fail(this.launcher.explain({ started: this.#started, output, fault }));
    this.#transport?.destroy();
  }

  #fail(loss: Promise<Error>): void {
    clearInterval(this.#watchdog);
    this.#loss ??= loss;
    this.#onEnded(this.#loss);
    void this.#loss.then((error) => {
      for (const exchange of this.#exchanges.values()) exchange.fail(error);
    });
  }
}
