import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import { finished } from 'node:stream/promises';
import { TLSSocket } from 'node:tls';
import { messageOf } from '../../model/errors.js';
import { type Answers, refuse, sendAnswer } from './answers.js';
import type { Authority } from './certificates.js';
import type { Onward } from './onward.js';
import type { RequestLog } from './request-log.js';

const ESTABLISHED = 'HTTP/1.1 200 Connection established\r\n\r\n';
const NO_ANSWER = "No answer in the scenario's http";

export interface ProxyParts {
  answers: Answers;
  authority: Authority;
  log: RequestLog;
  onward: Onward;
}

function headersOf({ headers }: IncomingMessage): Record<string, string> {
  const ownHeaders = Object.entries(headers).filter(([name]) => name !== 'proxy-connection');
  return Object.fromEntries(ownHeaders.map(([name, value]) => [name, String(value)]));
}

/** An HTTP proxy for one machine. It listens nowhere: its connections come over the channel. */
export class AnsweringProxy {
  readonly #server = createServer({ requestTimeout: 0, keepAliveTimeout: 0 });
  /** For each connection whose TLS we have ended: the origin that it was meant for. */
  readonly #origins = new WeakMap<Duplex, string>();

  constructor(private readonly parts: ProxyParts) {
    this.#server.on('request', (request, response) => this.#serve(request, response).catch(() => response.destroy()));
    this.#server.on('connect', (request, client) => this.#tunnel(request, client).catch(() => client.destroy()));
  }

  accept(connection: Duplex): void {
    this.#server.emit('connection', connection);
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { answers, log, onward } = this.parts;
    const origin = this.#origins.get(request.socket);
    const url = new URL(`${origin ?? ''}${request.url}`);
    const record = log.add(request.method ?? 'GET', url.href, headersOf(request));
    const ours = origin !== undefined || answers.covers(url.hostname);
    const forward = ours ? undefined : await onward.reach(url).catch(() => undefined);
    request.on('data', log.bodyCollector(record));
    if (forward) {
      record.forwarded = true;
      return forward(request, response);
    }
    await finished(request);
    const answer = answers.find(record.method, url);
    if (!answer) return refuse(request, response, NO_ANSWER);
    record.answered = true;
    await sendAnswer(answer, response).catch((error: unknown) => {
      record.answered = false;
      refuse(request, response, `The scenario's answer cannot be sent: ${messageOf(error)}`);
    });
  }

  async #tunnel(request: IncomingMessage, client: Duplex): Promise<void> {
    const { answers, authority, log, onward } = this.parts;
    const url = new URL(`https://${request.url}`);
    const server = answers.covers(url.hostname) ? undefined : await onward.tunnel(url).catch(() => undefined);
    if (server) {
      client.write(ESTABLISHED);
      log.add('CONNECT', url.origin).forwarded = true;
      pipeline(client, server, client, () => {});
      return;
    }
    // A host that cannot be reached is impersonated too, to learn the whole URL for the report.
    const secureContext = await authority.contextFor(url.hostname.replace(/^\[|\]$/g, ''));
    client.write(ESTABLISHED);
    const secure = new TLSSocket(client as Socket, { isServer: true, secureContext });
    let trusted = false;
    secure.once('secure', () => {
      trusted = true;
      this.#origins.set(secure, url.origin);
      this.accept(secure);
    });
    const giveUp = (): void => {
      if (!trusted) log.add('CONNECT', url.origin);
      trusted = true;
      secure.destroy();
    };
    secure.on('error', giveUp).on('_tlsError', giveUp).on('close', giveUp);
  }
}
