import type { HttpRequestRecord } from '../../model/events.js';

const RECORD_LIMIT = 100_000;
const BODY_LIMIT = 1024 * 1024;
const ALL_BODIES_LIMIT = 32 * BODY_LIMIT;

/** What an environment's containers asked for. It is bounded, since they decide how much that is. */
export class RequestLog {
  readonly #records: HttpRequestRecord[] = [];
  readonly #lookups = new Set<string>();
  #bodyBytes = 0;

  add(method: string, url: string, headers: Record<string, string> = {}): HttpRequestRecord {
    const record = { method, url, headers, body: '', answered: false };
    if (this.#records.length < RECORD_LIMIT) this.#records.push(record);
    return record;
  }

  /** A function that takes the pieces of a request's body. */
  bodyCollector(record: HttpRequestRecord): (piece: Buffer) => void {
    const decoder = new TextDecoder();
    let size = 0;
    return (piece) => {
      const kept = piece.subarray(0, Math.min(BODY_LIMIT - size, ALL_BODIES_LIMIT - this.#bodyBytes));
      size += kept.length;
      this.#bodyBytes += kept.length;
      record.body += decoder.decode(kept, { stream: true });
    };
  }

  addLookup(name: string): void {
    if (this.#lookups.size < RECORD_LIMIT) this.#lookups.add(name.toLowerCase());
  }

  /** Lookups come last, and only those that no request explains. */
  list(): HttpRequestRecord[] {
    const explained = new Set(this.#records.map(({ url }) => new URL(url).hostname));
    const lookups = [...this.#lookups].filter((name) => !explained.has(name));
    return [
      ...this.#records.map((record) => ({ ...record })),
      ...lookups.map((name) => ({ method: 'DNS', url: name, headers: {}, body: '', answered: false })),
    ];
  }
}
