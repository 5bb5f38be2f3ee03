import type { HttpRequestRecord } from '../../model/events.js';
import { parseDocument } from '../documents.js';
import { flag, freeText, matcher, paths } from '../fields.js';
import type { Kind } from '../kind.js';

export const requests: Kind = {
  kind: 'request',
  description: "Requests that reached the scenario's `http` answers: a URL, or a method and a URL.",
  readsRuns: true,
  presence: 'made',
  subject: { pattern: /^([A-Z]+ +)?https?:\/\/[^\s/]\S*$/, what: 'a URL, or a method in capitals and a URL' },
  fields: {
    made: flag('Whether it was made.'),
    count: matcher('How many times, over all runs and hosts.'),
    method: matcher('The method of one of them.'),
    headers: paths('The headers of that same one, by name.', 'equals'),
    body: freeText('Its text.'),
    json: paths('Values in its body as JSON, by path.'),
  },
  async observe({ subject, expected, context }) {
    const made = (await context.requests()).filter((request) => isRequestFor(subject, request));
    if (made.length === 0) return { absent: 'never made' };
    const candidates = made.map(({ method, headers, body }) => ({
      count: made.length,
      method,
      headers,
      body,
      json: expected.json && parseDocument(body, 'json'),
    }));
    return { candidates };
  },
};

/** A URL without a query stands for any query. */
function isRequestFor(subject: string, request: HttpRequestRecord): boolean {
  const [url = '', method = request.method] = subject.split(/ +/).reverse();
  if (method !== request.method || !URL.canParse(url) || !URL.canParse(request.url)) return false;
  const [expected, made] = [new URL(url), new URL(request.url)];
  return (
    expected.origin === made.origin &&
    expected.pathname === made.pathname &&
    [made.search, ''].includes(expected.search)
  );
}
