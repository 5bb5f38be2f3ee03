import { open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { HttpAnswer } from '../../model/target.js';

function queryOf(url: URL): string {
  const parameters = new URLSearchParams(url.search);
  parameters.sort();
  return parameters.toString();
}

/** `%7E` and `~` are one path. */
function pathOf(url: URL): string {
  try {
    return decodeURI(url.pathname);
  } catch {
    return url.pathname;
  }
}

export class Answers {
  readonly #entries: { url: URL; method: string | undefined; answer: HttpAnswer }[];

  constructor(answers: HttpAnswer[]) {
    const precision = ({ url, method }: HttpAnswer): number => (url.includes('?') ? 2 : 0) + (method ? 1 : 0);
    this.#entries = answers
      .toSorted((a, b) => precision(b) - precision(a))
      .map((answer) => ({ url: new URL(answer.url), method: answer.method?.toUpperCase(), answer }));
  }

  covers(hostname: string): boolean {
    return this.#entries.some(({ url }) => url.hostname === hostname);
  }

  /** An answer with a query or a method goes before one without. A GET's answer serves a HEAD too. */
  find(method: string, url: URL): HttpAnswer | undefined {
    const entry = this.#entries.find(
      (candidate) =>
        candidate.url.origin === url.origin &&
        pathOf(candidate.url) === pathOf(url) &&
        (candidate.url.search === '' || queryOf(candidate.url) === queryOf(url)) &&
        (candidate.method === undefined || candidate.method === method),
    );
    return entry?.answer ?? (method === 'HEAD' ? this.find('GET', url) : undefined);
  }
}

export async function sendAnswer({ status, headers, body }: HttpAnswer, response: ServerResponse): Promise<void> {
  const begin = (length: number): void => {
    // With no date, an answer is the same in every run.
    response.sendDate = false;
    if (status !== 204 && status !== 304) response.setHeader('Content-Length', length);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (response.hasHeader('Transfer-Encoding')) response.removeHeader('Content-Length');
    response.writeHead(status);
  };
  if (body instanceof Uint8Array) {
    begin(body.length);
    response.end(body);
    return;
  }
  const file = await open(body.file);
  try {
    begin((await file.stat()).size);
    if (response.req.method === 'HEAD') response.end();
    else await pipeline(file.createReadStream({ highWaterMark: 256 * 1024 }), response).catch(() => {});
  } finally {
    await file.close();
  }
}

/** Every client must see a failure, and none may keep retrying, as wget does when a connection is merely dropped. */
export function refuse(request: IncomingMessage, response: ServerResponse, reason: string): void {
  // Without --fail, curl takes any status for success.
  if (request.headers['user-agent']?.startsWith('curl/')) {
    request.socket.end();
    return;
  }
  response.sendDate = false;
  response.writeHead(502, reason.replace(/[^ -~]/g, '?'), { 'Content-Length': 0, Connection: 'close' }).end();
}
