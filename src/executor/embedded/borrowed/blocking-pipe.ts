import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const NEWLINE = 0x0a;

/** Lines to and from a child process, without returning to the event loop. Node's own pipes cannot block; named ones can. */
export class BlockingPipe {
  /** What the child reads and writes. */
  readonly childEnds: [number, number];
  readonly #out: number;
  readonly #in: number;

  constructor(folder: string) {
    const paths = [join(folder, 'to-child'), join(folder, 'from-child')] as const;
    execFileSync('mkfifo', paths);
    const [to, from] = [openBothEnds(paths[0]), openBothEnds(paths[1])];
    this.childEnds = [to.read, from.write];
    this.#out = to.write;
    this.#in = from.read;
  }

  /** Once the child holds its ends alone, its death ends a read here. */
  releaseChildEnds(): void {
    for (const end of this.childEnds) closeSync(end);
  }

  /** Sends a line and waits for one. Undefined when the child is gone. */
  exchange(line: string): string | undefined {
    try {
      writeFileSync(this.#out, `${line}\n`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EPIPE') return undefined;
      throw error;
    }
    const chunks: Buffer[] = [];
    while (chunks.at(-1)?.at(-1) !== NEWLINE) {
      const buffer = Buffer.allocUnsafe(65_536);
      const size = readSync(this.#in, buffer);
      if (size === 0) return undefined;
      chunks.push(buffer.subarray(0, size));
    }
    return Buffer.concat(chunks).toString();
  }

  close(): void {
    closeSync(this.#out);
    closeSync(this.#in);
  }
}

/** Opening one end waits for the other, unless a reader that does not wait is there first. */
function openBothEnds(path: string): { read: number; write: number } {
  const placeholder = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const write = openSync(path, constants.O_WRONLY);
  const read = openSync(path, constants.O_RDONLY);
  closeSync(placeholder);
  return { read, write };
}
