import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connectDocker } from '../../src/host/docker/engine/connect.js';

/** Passes connections on to the real engine, until it is told to fail. */
export async function engineRelay() {
  const engine = (await connectDocker()).endpoint.url.replace('unix://', '');
  const sockets = new Set<Socket>();
  let frozen = false;
  return {
    accept(client: Socket) {
      const upstream = connect({ path: engine, allowHalfOpen: true });
      for (const [from, to] of [
        [client, upstream],
        [upstream, client],
      ]) {
        sockets.add(from);
        from.on('error', () => to.destroy());
        if (!frozen) from.pipe(to);
      }
    },
    freeze() {
      frozen = true;
      for (const socket of sockets) socket.unpipe();
    },
    cut() {
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** The real engine behind a socket of its own, so that a test can make it fail for nobody else. */
export async function startBreakableEngine() {
  const folder = mkdtempSync(join(tmpdir(), 'rolecall-engine-'));
  const socket = join(folder, 'engine.sock');
  const relay = await engineRelay();
  const server = createServer({ allowHalfOpen: true }, relay.accept);
  await new Promise<void>((resolve) => server.listen(socket, resolve));
  const stop = () => {
    server.close();
    relay.cut();
  };
  return {
    socket,
    env: { DOCKER_HOST: `unix://${socket}` },
    /** It stays connected and says nothing more. */
    freeze: relay.freeze,
    stop,
    [Symbol.dispose]() {
      stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
