import type { Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { pyStr } from '../../../../../python/repr.js';
import type { Dict } from '../../../../../python/values.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { ModuleFailure } from '../../define.js';

/** What `uri` and `get_url` share. */
export const REQUEST_ARGUMENTS = {
  url: { type: 'str', required: true },
  force: { type: 'bool', default: false },
  http_agent: { type: 'str', default: 'ansible-httpget' },
  use_proxy: { type: 'bool', default: true },
  validate_certs: { type: 'bool', default: true },
  force_basic_auth: { type: 'bool', default: false },
  client_cert: { type: 'path' },
  client_key: { type: 'path' },
  ciphers: { type: 'list[str]' },
  decompress: { type: 'bool', default: true },
  unredirected_headers: { type: 'list[str]', default: [] },
  use_netrc: { type: 'bool', default: true },
  headers: { type: 'dict' },
} as const satisfies ArgumentSpec;

export interface FetchOptions extends Partial<ArgumentsOf<typeof REQUEST_ARGUMENTS>> {
  url_username?: string | undefined;
  url_password?: string | undefined;
  ca_path?: string | undefined;
  follow_redirects?: string;
  method?: string;
  /** In seconds, for each wait on the server. */
  timeout?: number;
  payload?: Buffer | undefined;
  /** A file on the target to send. */
  payloadFile?: string | undefined;
  /** A path on the target that takes the body of a successful answer. */
  saveTo?: string | undefined;
  /** False leaves a successful answer's body unread, unless it is JSON. */
  readBody?: boolean;
  /** In seconds since the epoch. `force` outweighs it. */
  modifiedSince?: number | undefined;
}

export interface Answer {
  /** -1 when no answer came, and null for a `file:` URL. */
  status: number | null;
  /** `OK (12 bytes)`, `HTTP Error 404: Not Found`, or why no answer came. */
  msg: string;
  /** After redirects. */
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: Buffer;
  /** Only a successful answer has them. */
  cookies?: [name: string, value: string][];
}

function requestHeaders({ http_agent = 'ansible-httpget', force, modifiedSince, headers }: FetchOptions) {
  for (const [name, value] of headers ?? []) {
    const isSendable = ['string', 'number', 'boolean'].includes(typeof value);
    if (!isSendable) throw new UnsupportedError(`The header "${pyStr(name)}" is neither text nor a whole number`);
  }
  const all: Dict = new Map([['User-agent', http_agent]]);
  if (force) all.set('cache-control', 'no-cache');
  else if (modifiedSince !== undefined) all.set('If-Modified-Since', new Date(modifiedSince * 1000).toUTCString());
  return Object.fromEntries([...all, ...(headers ?? [])].map(([name, value]) => [pyStr(name), pyStr(value)]));
}

/** Makes a request from the target, with its proxy and CA settings. Only a malformed URL or header throws. */
export async function fetchUrl(host: Host, url: string, options: FetchOptions = {}): Promise<Answer> {
  const answer = await host.call<Answer & { invalid?: true }>(
    'src/executor/embedded/modules/system/http/fetch.py',
    'fetch',
    {
      url,
      options: {
        method: options.method ?? 'GET',
        headers: requestHeaders(options),
        unredirected_headers: options.unredirected_headers ?? [],
        body: options.payload,
        body_file: options.payloadFile,
        save_to: options.saveTo,
        read_body: options.readBody ?? true,
        decompress: options.decompress ?? true,
        timeout: options.timeout ?? 10,
        follow_redirects: options.follow_redirects ?? 'urllib2',
        use_proxy: options.use_proxy ?? true,
        use_netrc: options.use_netrc ?? true,
        url_username: options.url_username,
        url_password: options.url_password,
        force_basic_auth: options.force_basic_auth ?? false,
        validate_certs: options.validate_certs ?? true,
        ca_path: options.ca_path,
        client_cert: options.client_cert,
        client_key: options.client_key,
        ciphers: options.ciphers,
      },
    },
  );
  if (answer.invalid) throw new ModuleFailure(answer.msg, { url, status: -1 });
  return answer;
}

/** The last part of a URL's path. */
export function fileNameOf(url: string): string {
  const path = url.replace(/[?#].*/s, '').replace(/^\w+:\/\/[^/]*/, '');
  return path.slice(path.lastIndexOf('/') + 1) || 'index.html';
}

/** Streams a URL into a folder on the target, as modules do that take a URL for a file. Gives the file's path. */
export async function downloadInto(
  host: Host,
  folder: string,
  url: string,
  options: FetchOptions = {},
): Promise<string> {
  const saveTo = `${folder}/${fileNameOf(url)}`;
  const answer = await fetchUrl(host, url, { ...options, saveTo });
  if (answer.cookies === undefined) throw new ModuleFailure(`Failure downloading ${url}, ${answer.msg}`);
  return saveTo;
}

/** The name to save an answer under in a folder: the server's suggestion, or else the URL's. */
export function suggestedFileName({ headers, url }: Answer): string {
  const [, quoted, bare] = /filename=(?:"([^"]*)"|([^;\s]*))/i.exec(headers['content-disposition'] ?? '') ?? [];
  return (quoted ?? bare)?.split('/').at(-1) || fileNameOf(url);
}
