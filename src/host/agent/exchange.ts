import { Duplex } from 'node:stream';
import { HostError } from '../host.js';
import { isMessage, type Message } from './frames.js';

const CHUNK = 256 * 1024;
/** Bytes that either side may send before the other has taken them. The agent has the same figure. */
const WINDOW = 4 * CHUNK;

function hostError(error: Message): HostError {
  const errno = typeof error.errno === 'number' ? error.errno : undefined;
  return new HostError(String(error.message), String(error.code), errno);
}

/** One request in flight: its result, and a stream in each direction for those that use them. */
export class Exchange {
  readonly result: Promise<unknown>;
  onNote: ((note: unknown) => void) | undefined;
  #resolve: (value: unknown) => void = () => {};
  #reject: (error: unknown) => void = () => {};
  #settled = false;
  #stream: Duplex | undefined;
  #unacknowledged = 0;
  #resumeWriting: (() => void) | undefined;
  #owed = 0;

  constructor(
    private readonly send: (fields: Message) => void,
    private readonly onSettled: () => void,
  ) {
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** Ends when the request succeeds, and fails with it. Destroying it cancels the request. Take it at once. */
  get stream(): Duplex {
    if (this.#stream) return this.#stream;
    this.result.catch(() => {});
    this.#stream = new Duplex({
      highWaterMark: CHUNK,
      read: () => this.#acknowledge(),
      write: (data: Buffer, _encoding, done) => this.#write(data, done),
      final: (done) => {
        if (!this.#settled) this.send({ end: true });
        done();
      },
      destroy: (error, done) => {
        this.cancel(error ?? new Error('The stream was closed'));
        done(error);
      },
    });
    return this.#stream;
  }

  /** Throws when the agent breaks the protocol. */
  receive(message: Message): void {
    if (Buffer.isBuffer(message.data)) {
      this.#owed += message.data.length;
      if (this.#owed > 2 * WINDOW) throw new Error('it sent more than was asked for');
      if (this.#stream?.push(message.data)) this.#acknowledge();
    } else if (typeof message.ack === 'number') {
      this.#unacknowledged -= message.ack;
      this.#resume();
    } else if ('note' in message) {
      this.onNote?.(message.note);
    } else if ('end' in message) {
      this.#stream?.push(null);
    } else if (isMessage(message.error)) {
      this.fail(hostError(message.error));
    } else if (this.#settle()) {
      this.#resolve(message.result);
      this.#stream?.push(null);
      this.#resume();
    }
  }

  cancel(reason: unknown): void {
    if (!this.#settled) this.send({ cancel: true });
    this.fail(reason);
  }

  fail(error: unknown): void {
    if (!this.#settle()) return;
    this.#reject(error);
    this.#stream?.destroy(error instanceof Error ? error : new Error(String(error)));
  }

  #settle(): boolean {
    if (this.#settled) return false;
    this.#settled = true;
    this.onSettled();
    return true;
  }

  #acknowledge(): void {
    if (this.#owed > 0 && !this.#settled) this.send({ ack: this.#owed });
    this.#owed = 0;
  }

  #write(data: Buffer, done: () => void): void {
    for (let start = 0; start < data.length && !this.#settled; start += CHUNK) {
      if (this.#unacknowledged >= WINDOW) {
        this.#resumeWriting = () => this.#write(data.subarray(start), done);
        return;
      }
      const piece = data.subarray(start, start + CHUNK);
      this.#unacknowledged += piece.length;
      this.send({ data: piece });
    }
    done();
  }

  #resume(): void {
    const resume = this.#resumeWriting;
    this.#resumeWriting = undefined;
    resume?.();
  }
}
