import { duration, mappingOf, milliseconds, scalar, templatedFlag } from '../../yaml/schema/parts.js';
import { parseDocument } from '../documents.js';
import { flagOf, Literal, textOf, textsByKey } from '../expected-value.js';
import { flag, freeText, matcher, option, paths } from '../fields.js';
import { type Kind, PROBES } from '../kind.js';

type Answer = { status: number; headers: Record<string, string>; body: string } | { error: string; connected: boolean };

export const http: Kind = {
  kind: 'http',
  description: 'URLs to ask for from inside the target. Each must answer 200 unless `status` says otherwise.',
  presence: 'reachable',
  shorthand: 'status',
  defaults: { status: new Literal(200, '200') },
  subject: { pattern: /^https?:\/\/[^\s/]\S*$/, what: 'a URL that starts with http:// or https://' },
  fields: {
    reachable: flag('Whether anything answers.'),
    status: matcher("The answer's status. Default: 200."),
    body: freeText("The answer's text."),
    headers: paths("The answer's headers, by name.", 'equals'),
    json: paths('Values in the answer as JSON, by path.'),
    method: option("The request's method. Default: GET."),
    request_headers: option('Headers to send.', mappingOf(scalar)),
    request_body: option('Text to send.'),
    follow_redirects: option('Whether to follow redirects. Default: false.', templatedFlag),
    validate_certs: option("Whether to check the server's certificate. Default: true.", templatedFlag),
    timeout: option('How long to wait for an answer. Default: 10s.', duration),
  },
  async observe({ subject, expected, host }) {
    const answer = await host.call<Answer>(PROBES, 'fetch', {
      url: subject,
      method: textOf(expected.method)?.toUpperCase() ?? 'GET',
      headers: textsByKey(expected.request_headers),
      body: textOf(expected.request_body) ?? null,
      follow: flagOf(expected.follow_redirects) ?? false,
      verify: flagOf(expected.validate_certs) ?? true,
      timeout: milliseconds(textOf(expected.timeout) ?? '10s') / 1000,
    });
    if ('error' in answer)
      return answer.connected ? { problem: answer.error } : { absent: `no answer: ${answer.error}` };
    return { values: { ...answer, json: expected.json && parseDocument(answer.body, 'json') } };
  },
};
