import { request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import type { Channel } from '../agent/channel.js';
import { dialFromTarget, type Listener } from './sockets.js';

function credentials({ username, password }: URL): Record<string, string> {
  const pair = decodeURIComponent(`${username}:${password}`);
  return username ? { 'proxy-authorization': `Basic ${Buffer.from(pair).toString('base64')}` } : {};
}

/** The way to hosts that have no answers: from the target, through the image's own proxy if it has one. */
export class Onward {
  constructor(
    private readonly channel: Channel,
    private readonly proxies: Listener['proxies'],
  ) {}

  /** Rejects when the host cannot be reached. */
  async tunnel(url: URL): Promise<Duplex> {
    const proxy = this.#proxyFor(url);
    const connection = await dialFromTarget(this.channel, proxy ?? url);
    if (!proxy) return connection;
    return new Promise((resolve, reject) => {
      const path = `${url.hostname}:${url.port || 443}`;
      const headers = { host: path, ...credentials(proxy) };
      httpRequest({ method: 'CONNECT', path, headers, createConnection: () => connection as Socket })
        .on('error', reject)
        .on('connect', ({ statusCode }, tunnel) => {
          if (statusCode === 200) return resolve(tunnel);
          tunnel.destroy();
          reject(new Error(`The proxy answered ${statusCode}`));
        })
        .end();
    });
  }

  /** Resolves, once the host is reached, to the function that passes a request on. */
  async reach(url: URL): Promise<(request: IncomingMessage, response: ServerResponse) => void> {
    const proxy = this.#proxyFor(url);
    const connection = await dialFromTarget(this.channel, proxy ?? url);
    return (request, response) => {
      const { 'proxy-connection': _, ...headers } = request.headers;
      const outgoing = httpRequest({
        method: request.method,
        path: proxy ? url.href : url.pathname + url.search,
        headers: { ...headers, ...(proxy && credentials(proxy)) },
        createConnection: () => connection as Socket,
      });
      outgoing.on('error', () => response.destroy());
      outgoing.on('response', (incoming) => {
        response.sendDate = false;
        try {
          response.writeHead(incoming.statusCode ?? 502, incoming.statusMessage, incoming.rawHeaders);
          pipeline(incoming, response, () => {});
        } catch {
          response.destroy();
        }
      });
      response.on('close', () => connection.destroy());
      request.pipe(outgoing);
    };
  }

  #proxyFor({ protocol }: URL): URL | undefined {
    const proxy = protocol === 'https:' ? this.proxies.https : this.proxies.http;
    return proxy ? new URL(proxy.includes('://') ? proxy : `http://${proxy}`) : undefined;
  }
}
