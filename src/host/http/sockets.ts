import type { Duplex } from 'node:stream';
import type { Channel } from '../agent/channel.js';
import type { Exchange } from '../agent/exchange.js';
import { isMessage } from '../agent/frames.js';

const SCRIPT = 'src/host/agent/python/sockets.py';
const CONNECTION_LIMIT = 512;

function begin(channel: Channel, name: string, kwargs?: Record<string, unknown>): Exchange {
  return channel.begin({ script: SCRIPT, name, primitive: true, kwargs });
}

/** The first note says that the request is under way. */
function firstNote(exchange: Exchange, later?: (note: unknown) => void): Promise<unknown> {
  return new Promise((resolve, reject) => {
    exchange.result.then(resolve, reject);
    exchange.onNote = (note) => {
      exchange.onNote = later;
      resolve(note);
    };
  });
}

export interface Listener {
  port: number;
  /** The image's own settings, which ours replace. */
  proxies: { http: string; https: string; bypass: string[] };
}

/** Listens on a free port of the target's loopback. */
export async function listenOnTarget(channel: Channel, accept: (connection: Duplex) => void): Promise<Listener> {
  let open = 0;
  const note = await firstNote(begin(channel, 'listen'), (number) => {
    const { stream } = begin(channel, 'attach', { number });
    open += 1;
    stream.on('error', () => {}).on('close', () => open--);
    if (open > CONNECTION_LIMIT) stream.destroy();
    else accept(stream);
  });
  const { port, http_proxy, https_proxy, no_proxy } = isMessage(note) ? note : {};
  const bypass = String(no_proxy)
    .split(/[,\s]+/)
    .filter(Boolean);
  return { port: Number(port), proxies: { http: String(http_proxy), https: String(https_proxy), bypass } };
}

/** Connects from inside the target, so that it reaches what the target would and no more. */
export async function dialFromTarget(channel: Channel, url: URL): Promise<Duplex> {
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  const exchange = begin(channel, 'dial', { host: url.hostname.replace(/^\[|\]$/g, ''), port });
  const connection = exchange.stream.on('error', () => {});
  await firstNote(exchange);
  return connection;
}

/** Reports the names that the target looks up. Without the NET_RAW capability or root, it reports none. */
export async function watchLookups(channel: Channel, report: (name: string) => void): Promise<void> {
  await firstNote(begin(channel, 'watch_lookups'), (name) => report(String(name).slice(0, 255))).catch(() => {});
}
