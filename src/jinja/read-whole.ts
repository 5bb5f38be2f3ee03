import { closeSync, openSync, readSync } from 'node:fs';
import { limitError, MAX_TEXT_LENGTH } from '../python/limits.js';

const PIECE_BYTES = 64 * 1024;

/** A file that a template is to hold. It is counted as it is read, since a device or a pipe tells no size. */
export function readWhole(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    for (let size = 0; size <= MAX_TEXT_LENGTH; ) {
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      size += length;
    }
  } finally {
    closeSync(descriptor);
  }
  throw limitError(`The file ${path}`, MAX_TEXT_LENGTH, 'bytes');
}
