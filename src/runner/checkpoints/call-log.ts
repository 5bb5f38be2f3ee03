import { digestOf, seal, unseal } from '../../local/seal.js';
import type { Checkpoint, LogEntry } from './store.js';

/** The run has left the log of each checkpoint that was still ahead of it. */
export class Diverged extends Error {}

const idOf = (chain: string): string => digestOf('id', chain).slice(0, 24);

/** One call's place in the log. */
export interface Link {
  host: string;
  /** A digest of its input and of all before it on that host. */
  chain: string;
}

/**
 * The calls of one job, by host. Each is encrypted with a key made from the inputs so far, so a result can be read only
 * by who has the role and the secrets that went into it.
 */
export class CallLog {
  readonly entries: Record<string, LogEntry[]> = {};
  /** The last whose log the calls have followed to its end. */
  reached: { checkpoint: Checkpoint; secret: string } | undefined;
  /** A dropped one, later than that. */
  passedOver: Checkpoint | undefined;
  private readonly chains = new Map<string, string>();

  constructor(
    private readonly key: string,
    private ahead: Checkpoint[],
  ) {}

  get isReplaying(): boolean {
    return this.ahead.length > 0;
  }

  /** Known only to a job that has made the same calls. */
  get secret(): string {
    return digestOf([...this.chains].sort());
  }

  /** Of a checkpoint that is taken now. */
  get name(): string {
    return `${this.key}-${idOf(this.secret)}`;
  }

  link(host: string, input: string): Link {
    const chain = digestOf(this.chains.get(host) ?? this.key, input);
    this.chains.set(host, chain);
    return { host, chain };
  }

  add({ host, chain }: Link, text: string): void {
    this.entries[host] ??= [];
    this.entries[host].push({ id: idOf(chain), sealed: seal(text, chain) });
  }

  /** What was logged for this call. */
  replay({ host, chain }: Link): string {
    const own = this.entries[host] ?? [];
    const id = idOf(chain);
    this.ahead = this.ahead.filter(({ entries }) => entries[host]?.[own.length]?.id === id);
    const entry = this.ahead[0]?.entries[host]?.[own.length];
    const text = entry && unseal(entry.sealed, chain);
    if (!entry || text === undefined) throw new Diverged();
    own.push(entry);
    this.entries[host] = own;
    const isAtEnd = ({ entries }: Checkpoint): boolean =>
      Object.entries(entries).every(([name, { length }]) => this.entries[name]?.length === length);
    const ended = this.ahead.filter(isAtEnd);
    const checkpoint = ended.find(({ dropped }) => dropped === undefined);
    if (checkpoint) this.reached = { checkpoint, secret: this.secret };
    if (ended.length > 0) this.passedOver = checkpoint ? undefined : ended[0];
    this.ahead = this.ahead.filter((checkpoint) => !ended.includes(checkpoint));
    return text;
  }
}
