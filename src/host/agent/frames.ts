/** A frame is two lengths, a JSON header, and a blob that holds the header's byte strings. See agent/agent.py. */
export type Message = Record<string, unknown>;

const BYTES_KEY = '\0bytes';
const PREFIX_SIZE = 8;
const FRAME_LIMIT = 256 * 1024 * 1024;

export function encodeFrame(message: Message): Buffer {
  const blobs: Uint8Array[] = [];
  let blobSize = 0;
  const setAside = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Uint8Array) {
      blobs.push(value);
      blobSize += value.length;
      return { [BYTES_KEY]: [blobSize - value.length, blobSize] };
    }
    if (Array.isArray(value)) return value.map(setAside);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, setAside(item)]));
  };
  const header = Buffer.from(JSON.stringify(setAside(message)));
  const prefix = Buffer.alloc(PREFIX_SIZE);
  prefix.writeUInt32BE(header.length, 0);
  prefix.writeUInt32BE(blobSize, 4);
  return Buffer.concat([prefix, header, ...blobs]);
}

export function isMessage(value: unknown): value is Message {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function decodeFrame(header: Buffer, blob: Buffer): Message {
  const restore = (_key: string, value: unknown): unknown => {
    const range = isMessage(value) ? value[BYTES_KEY] : undefined;
    return Array.isArray(range) ? blob.subarray(Number(range[0]), Number(range[1])) : value;
  };
  const text = header.toString();
  const message: unknown = text.includes('\\u0000bytes') ? JSON.parse(text, restore) : JSON.parse(text);
  if (!isMessage(message)) throw new Error('a frame holds no object');
  return message;
}

/** Gathers the pieces of a byte stream, and gives them back in other sizes with little copying. */
export class ByteQueue {
  #pieces: Buffer[] = [];
  length = 0;

  push(piece: Buffer): void {
    this.#pieces.push(piece);
    this.length += piece.length;
  }

  take(size: number): Buffer {
    const taken: Buffer[] = [];
    let used = 0;
    for (let missing = size; missing > 0; ) {
      const piece = this.#pieces[used];
      if (piece === undefined) throw new RangeError('Fewer bytes are queued than were asked for');
      taken.push(piece.subarray(0, missing));
      if (piece.length > missing) this.#pieces[used] = piece.subarray(missing);
      else used += 1;
      missing -= piece.length;
    }
    this.#pieces.splice(0, used);
    this.length -= size;
    return taken.length === 1 && taken[0] ? taken[0] : Buffer.concat(taken);
  }
}

export class FrameReader {
  #queue = new ByteQueue();
  #sizes: [header: number, blob: number] | undefined;

  /** Throws on bytes that are no frames. */
  *read(piece: Buffer): Generator<Message> {
    this.#queue.push(piece);
    while (true) {
      if (this.#sizes === undefined) {
        if (this.#queue.length < PREFIX_SIZE) return;
        const prefix = this.#queue.take(PREFIX_SIZE);
        this.#sizes = [prefix.readUInt32BE(0), prefix.readUInt32BE(4)];
      }
      const [header, blob] = this.#sizes;
      if (header + blob > FRAME_LIMIT) throw new Error(`a frame is over the limit of ${FRAME_LIMIT >> 20} MB`);
      if (this.#queue.length < header + blob) return;
      this.#sizes = undefined;
      yield decodeFrame(this.#queue.take(header), this.#queue.take(blob));
    }
  }
}
