import { InputError } from '../model/errors.js';
import type { HttpAnswer } from '../model/target.js';
import { dumpJson } from '../python/json/index.js';
import { Deferred, type Raw, sourceText, type Value } from '../python/values.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { existingPath } from './existing-path.js';

export function readHttpAnswers(http: Cursor, dir: string): HttpAnswer[] {
  return http.entries().flatMap(([url, answers]) => {
    if (!/^https?:\/\/[^\s/]\S*$/.test(url) || !URL.canParse(url)) {
      throw new InputError(`"${url}" is not a URL that can be answered.`, {
        location: answers.keyLocation,
        fix: 'Write it in full, as in https://example.test/path. It is not templated.',
      });
    }
    return answers.items().map((answer) => readAnswer(url, answer, dir));
  });
}

function readAnswer(url: string, at: Cursor, dir: string): HttpAnswer {
  const [source, second] = at.entries().filter(([key]) => ['json', 'body', 'text', 'file'].includes(key));
  if (source && second) {
    throw new InputError(`An answer has one body, but this has both ${source[0]} and ${second[0]}.`, {
      location: second[1].keyLocation,
      fix: 'Remove one of them.',
    });
  }
  const headers = Object.fromEntries(
    at
      .get('headers')
      .entries()
      .map(([name, value]) => [name, value.text]),
  );
  const setUnlessGiven = (name: string, value: string): void => {
    if (!Object.keys(headers).some((own) => own.toLowerCase() === name.toLowerCase())) headers[name] = value;
  };
  const redirect = at.get('redirect').optionalText;
  if (redirect !== undefined) setUnlessGiven('Location', redirect);
  let body: HttpAnswer['body'] = Buffer.alloc(0);
  if (source?.[0] === 'file') {
    body = { file: existingPath(source[1], dir, 'file', 'file') };
    setUnlessGiven('Content-Type', 'application/octet-stream');
  } else if (source?.[0] === 'json') {
    body = Buffer.from(dumpJson(untemplated(source[1].raw ?? null, source[1])));
    setUnlessGiven('Content-Type', 'application/json');
  } else if (source) {
    body = Buffer.from(source[1].text);
    setUnlessGiven('Content-Type', 'text/plain; charset=utf-8');
  }
  const method = at.get('method').optionalText?.toUpperCase();
  const status = Number(at.get('status').raw ?? (redirect === undefined ? 200 : 302));
  return { url, ...(method && { method }), status, headers, body };
}

function untemplated(raw: Raw, at: Cursor): Value {
  if (Array.isArray(raw)) return raw.map((item) => untemplated(item, at));
  if (raw instanceof Map) return new Map(Array.from(raw, ([key, item]) => [key, untemplated(item, at)]));
  if (!(raw instanceof Deferred)) return raw;
  const text = sourceText(raw);
  if (text === undefined) throw at.error('A vault value cannot be used in an answer.', 'Use a made-up value.');
  return text;
}
