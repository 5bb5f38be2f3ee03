import { readFileSync } from 'node:fs';
import { UnsupportedError } from '../../../../../model/errors.js';
import type { Plain } from '../../../../../python/convert.js';
import { dumpJson, JsonError, parseJson } from '../../../../../python/json/index.js';
import { pyStr } from '../../../../../python/repr.js';
import type { Value } from '../../../../../python/values.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { applyAttributes, FILE_ARGUMENTS, refuseSelinuxLabels } from '../../files/attributes.js';
import { describingPath, lookAt } from '../../files/path-info.js';
import { moveIntoPlace, refuseBareName, withStagingFolder } from '../../files/place.js';
import { type Answer, fetchUrl, REQUEST_ARGUMENTS, suggestedFileName } from './fetch.js';

const ARGUMENTS = {
  ...REQUEST_ARGUMENTS,
  ...FILE_ARGUMENTS,
  url_username: { type: 'str', aliases: ['user'] },
  url_password: { type: 'str', aliases: ['password'], noLog: true },
  headers: { type: 'dict', default: new Map() },
  dest: { type: 'path' },
  body: { type: 'raw' },
  body_format: { type: 'str', default: 'raw', choices: ['form-urlencoded', 'json', 'raw', 'form-multipart'] },
  src: { type: 'path' },
  remote_src: { type: 'bool', default: false },
  method: { type: 'str', default: 'GET' },
  return_content: { type: 'bool', default: false },
  follow_redirects: { type: 'str', default: 'safe', choices: ['all', 'no', 'none', 'safe', 'urllib2', 'yes'] },
  creates: { type: 'path' },
  removes: { type: 'path' },
  status_code: { type: 'list[int]', default: [200] },
  timeout: { type: 'int', default: 30 },
  ca_path: { type: 'path' },
} as const satisfies ArgumentSpec;

type Args = ArgumentsOf<typeof ARGUMENTS>;

const CONTENT_TYPES: Record<string, string> = {
  json: 'application/json',
  'form-urlencoded': 'application/x-www-form-urlencoded',
};

function formEncode(body: Value | undefined): string {
  const pairs = body instanceof Map ? [...body] : body;
  if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    throw new UnsupportedError('A form body must be text, a mapping or a list of pairs');
  }
  const quote = (value: Value) =>
    encodeURIComponent(pyStr(value))
      .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
      .replaceAll('%20', '+');
  return (pairs as [Value, Value][])
    .flatMap(([name, values]) =>
      (Array.isArray(values) ? values : [values]).flatMap((it) => (it === null ? [] : `${quote(name)}=${quote(it)}`)),
    )
    .join('&');
}

function encodeBody({ body, body_format: format }: Args): string | undefined {
  if (format === 'form-multipart') throw new UnsupportedError('uri does not build form-multipart bodies');
  if (typeof body === 'string') return body;
  if (format === 'json') return dumpJson(body ?? null);
  if (format === 'form-urlencoded') return formEncode(body);
  if (body !== undefined) throw new UnsupportedError('A raw body must be text', { fix: 'Set body_format.' });
  return undefined;
}

function send({ args, host, controller }: ModuleContext<Args>, saveTo?: string, modifiedSince?: number) {
  const headers = new Map(args.headers);
  const contentType = CONTENT_TYPES[args.body_format];
  if (contentType && ![...headers.keys()].some((name) => pyStr(name).toLowerCase() === 'content-type')) {
    headers.set('Content-Type', contentType);
  }
  const text = args.src ? undefined : encodeBody(args);
  const payload = text === undefined ? undefined : Buffer.from(text);
  return fetchUrl(host, args.url, {
    ...args,
    method: args.method.toUpperCase(),
    headers,
    payload: args.src && !args.remote_src ? readFileSync(controller.findFile('files', args.src)) : payload,
    payloadFile: args.remote_src ? args.src : undefined,
    readBody: args.return_content,
    saveTo,
    modifiedSince,
  });
}

function decode({ body, headers }: Answer): string {
  const charset = /charset="?([\w-]+)/i.exec(headers['content-type'] ?? '')?.[1] ?? 'utf-8';
  if (/^(iso-8859-1|latin-?1)$/i.test(charset)) return body.toString('latin1');
  try {
    return new TextDecoder(charset, { ignoreBOM: true }).decode(body);
  } catch {
    return body.toString();
  }
}

const isJson = (answer: Answer) => /^[^;]*[/+](json|javascript)\s*(;|,|$)/i.test(answer.headers['content-type'] ?? '');

function jsonOf(answer: Answer): Value | undefined {
  if (!isJson(answer)) return undefined;
  try {
    return parseJson(decode(answer));
  } catch (error) {
    if (error instanceof JsonError) return undefined;
    throw error;
  }
}

function describeAnswer(answer: Answer, args: Args): ModuleResult {
  const fields = Object.entries(answer.headers).map(([name, text]): [string, Plain] => [
    name.replaceAll('-', '_'),
    text,
  ]);
  const { location } = answer.headers;
  const isUnreadError =
    answer.status !== -1 && !answer.cookies && isExpected(answer, args) && !args.return_content && !isJson(answer);
  return {
    content: args.return_content ? decode(answer) : undefined,
    redirected: answer.url !== args.url,
    url: answer.url,
    ...Object.fromEntries(fields),
    location:
      location && !URL.canParse(location) && URL.canParse(location, args.url)
        ? new URL(location, args.url).href
        : location,
    status: answer.status,
    body: isUnreadError ? answer.body.toString() : undefined,
    cookies_string: answer.cookies?.map((cookie) => cookie.join('=')).join('; '),
    cookies: answer.cookies && new Map(answer.cookies),
    msg: answer.msg,
    json: jsonOf(answer),
  };
}

const isExpected = ({ status }: Answer, args: Args) => status !== null && args.status_code.includes(status);

async function sendAndSave(context: ModuleContext<Args>, dest: string): Promise<[Answer, ModuleResult]> {
  const { args, host } = context;
  refuseBareName(dest);
  await refuseSelinuxLabels(host, args);
  const existing = await lookAt(host, dest, { follow: true });
  return withStagingFolder(host, async (folder) => {
    const staged = `${folder}/download`;
    const answer = await send(context, staged, existing?.type === 'file' ? existing.mtime : undefined);
    const path = existing?.type === 'directory' ? `${dest.replace(/\/$/, '')}/${suggestedFileName(answer)}` : dest;
    const wasSaved = answer.cookies !== undefined;
    if (wasSaved && (args.return_content || isJson(answer))) {
      answer.body = await host.read(staged);
    }
    if (!isExpected(answer, args) || answer.status === 304 || answer.status === -1) return [answer, { path }];
    if (!wasSaved) await host.write(staged, answer.body);
    const isSame = (await lookAt(host, path)) && (await host.checksum(path)) === (await host.checksum(staged));
    if (!isSame) await moveIntoPlace(host, staged, path);
    await applyAttributes(context, path, args);
    return [answer, { path, changed: true }];
  });
}

async function request(context: ModuleContext<Args>): Promise<ModuleResult> {
  const { args, host } = context;
  if (!/^[A-Z]+$/i.test(args.method)) {
    throw new ModuleFailure("Parameter 'method' needs to be a single word in uppercase, like GET or POST.");
  }
  if (!/^https?:/i.test(args.url) && URL.canParse(args.url))
    throw new UnsupportedError('uri takes only HTTP and HTTPS URLs');
  if (args.creates && (await lookAt(host, args.creates, { follow: true }))) {
    return { stdout: `skipped, since '${args.creates}' exists`, changed: false };
  }
  if (args.removes !== undefined && !(await lookAt(host, args.removes, { follow: true }))) {
    return { stdout: `skipped, since '${args.removes}' does not exist`, changed: false };
  }
  const start = Date.now();
  const [answer, saved] = args.dest === undefined ? [await send(context), {}] : await sendAndSave(context, args.dest);
  const elapsed = Math.floor((Date.now() - start) / 1000);
  const result = { ...describeAnswer(answer, args), elapsed, changed: false, ...saved };
  if (isExpected(answer, args)) return result;
  const message = `Status code was ${answer.status} and not [${args.status_code.join(', ')}]: ${answer.msg}`;
  throw new ModuleFailure(message, { ...result, msg: message });
}

export const uri = defineModule({
  args: ARGUMENTS,
  mutuallyExclusive: [['body', 'src']],
  differences: ['The real module is borrowed for `body_format: form-multipart`, `unix_socket` and `use_gssapi`.'],
  skipsCheckMode: 'This action (uri) does not support check mode.',
  readByAction: ['src', 'remote_src'],
  run: (context) => describingPath(context.host, () => request(context)),
});
