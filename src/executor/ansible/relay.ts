import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { messageOf, RolecallError } from '../../model/errors.js';

export class UnreachableError extends Error {}

export interface Relay {
  /** Aborts with the reason when a request meets an error of the harness, such as a dead container. */
  broken: AbortSignal;
  close(): Promise<void>;
}

/** Answers the plugins: one line of JSON each way on each connection. A request is cancelled when its asker hangs up. */
export async function startRelay<Request>(
  socketPath: string,
  answer: (request: Request, signal: AbortSignal) => unknown,
): Promise<Relay> {
  const broken = new AbortController();
  const sockets = new Set<Socket>();

  const reply = async (line: string, signal: AbortSignal): Promise<object> => {
    try {
      return { value: await answer(JSON.parse(line) as Request, signal) };
    } catch (error) {
      if (error instanceof RolecallError && !signal.aborted) broken.abort(error);
      return { error: messageOf(error), unreachable: error instanceof UnreachableError };
    }
  };

  const server = createServer((socket) => {
    const hungUp = new AbortController();
    const chunks: Buffer[] = [];
    let answered = false;
    sockets.add(socket);
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      sockets.delete(socket);
      if (!answered) hungUp.abort();
    });
    socket.on('data', async (chunk: Buffer) => {
      chunks.push(chunk);
      if (chunk.at(-1) !== 0x0a) return;
      const response = await reply(Buffer.concat(chunks.splice(0)).toString(), hungUp.signal);
      answered = true;
      if (!broken.signal.aborted) socket.end(`${JSON.stringify(response)}\n`);
    });
  });
  await once(server.listen(socketPath), 'listening');

  return {
    broken: broken.signal,
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
