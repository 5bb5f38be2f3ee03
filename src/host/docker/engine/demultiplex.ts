import { ByteQueue } from '../../agent/frames.js';

const HEADER_SIZE = 8;
const STDOUT = 1;

/**
 * Without a terminal, the engine sends stdout and stderr down one connection, each piece behind a header.
 * dockerode's `demuxStream` recurses for each piece, and overflows the stack when a few thousand arrive together.
 */
export function demultiplexer(stdout: (data: Buffer) => void, stderr: (data: Buffer) => void): (data: Buffer) => void {
  const queue = new ByteQueue();
  let sink = stdout;
  let remaining = 0;
  return (data) => {
    queue.push(data);
    while (queue.length >= (remaining > 0 ? 1 : HEADER_SIZE)) {
      if (remaining > 0) {
        const piece = queue.take(Math.min(remaining, queue.length));
        remaining -= piece.length;
        sink(piece);
      } else {
        const header = queue.take(HEADER_SIZE);
        sink = header[0] === STDOUT ? stdout : stderr;
        remaining = header.readUInt32BE(4);
      }
    }
  };
}
