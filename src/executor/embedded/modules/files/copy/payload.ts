import { createHash } from 'node:crypto';
import { closeSync, createReadStream, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { Readable } from 'node:stream';
import { TemplateError } from '../../../../../python/errors.js';
import { isVault } from '../../../../../yaml/vault.js';
import { ActionFailure, type Controller } from '../../define.js';
import type { DiffSide } from '../content-diff.js';

/** Larger content is never held whole. */
export const MAX_BUFFERED_BYTES = 4 * 2 ** 20;

/** Content on its way to a target, which can be read more than once. */
export class Payload {
  constructor(
    private readonly source: Buffer | (() => AsyncIterable<Buffer>),
    private readonly size = 0,
  ) {}

  /** A file of the user's. A vault is decrypted unless `decrypt` is false. */
  static ofFile(controller: Controller, path: string, decrypt: boolean): Payload {
    const file = openSync(path, 'r');
    try {
      const { size } = fstatSync(file);
      if (size > MAX_BUFFERED_BYTES) {
        const start = Buffer.alloc(64);
        readSync(file, start, 0, start.length, 0);
        if (!decrypt || !isVault(start))
          return new Payload(() => createReadStream(path, { highWaterMark: 2 ** 20 }), size);
      }
      const content = readFileSync(file);
      return new Payload(decrypt ? decryptIfVault(controller, path, content) : content);
    } finally {
      closeSync(file);
    }
  }

  get diffSide(): DiffSide {
    return Buffer.isBuffer(this.source) ? this.source : this.size;
  }

  get length(): number {
    return Buffer.isBuffer(this.source) ? this.source.length : this.size;
  }

  pieces(): Iterable<Buffer> | AsyncIterable<Buffer> {
    return Buffer.isBuffer(this.source) ? [this.source] : this.source();
  }

  /** For `Host.write`. */
  open(): Buffer | Readable {
    return Buffer.isBuffer(this.source) ? this.source : Readable.from(this.source(), { objectMode: false });
  }

  async digest(algorithm: 'sha1' | 'md5'): Promise<string> {
    const hash = createHash(algorithm);
    for await (const piece of this.pieces()) hash.update(piece);
    return hash.digest('hex');
  }
}

function decryptIfVault(controller: Controller, path: string, content: Buffer): Buffer {
  if (!isVault(content)) return content;
  const { decrypt } = controller.templar.host;
  const noPassword = new ActionFailure(`A vault password or secret must be specified to decrypt ${path}`);
  if (decrypt === undefined) throw noPassword;
  try {
    return decrypt(content.toString('latin1'));
  } catch (error) {
    throw error instanceof TemplateError && error.message.startsWith('Attempting to decrypt') ? noPassword : error;
  }
}
