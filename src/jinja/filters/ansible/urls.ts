import { isIPv6 } from 'node:net';
import { isTruthy } from '../../../python/compare.js';
import { toDict } from '../../../python/convert.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { expectString } from '../../../python/signature.js';
import type { Dict } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';

const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;

/** As Python's `urlsplit`. */
export function splitUrl(url: string): {
  scheme: string;
  netloc: string;
  path: string;
  query: string;
  fragment: string;
} {
  const cleaned = url.replace(/^[\0- ]+|[\t\r\n]/g, '');
  const [, scheme = '', netloc = '', path = '', query = '', fragment = ''] = URL_PARTS.exec(cleaned) ?? [];
  if (netloc.includes('[') !== netloc.includes(']')) throw new TemplateError('Invalid IPv6 URL');
  const bracketed = /\[([^\]]*)/.exec(netloc)?.[1];
  if (bracketed !== undefined && !isIPv6(bracketed) && !/^v[\da-fA-F]+\../.test(bracketed)) {
    throw new TemplateError(`'${bracketed}' does not appear to be an IPv4 or IPv6 address`);
  }
  return { scheme: scheme.toLowerCase(), netloc, path, query, fragment };
}

function componentsOf(url: string): Dict {
  const { scheme, netloc, path, query, fragment } = splitUrl(url);
  const [, username = null, password = null, address = ''] = /^(?:([^:]*)(?::(.*))?@)?([^@]*)$/s.exec(netloc) ?? [];
  const [, host = '', port = ''] = /\[([^\]]*)\][^:]*:?(.*)/s.exec(address) ?? /([^:]*):?(.*)/s.exec(address) ?? [];
  if (/\D/.test(port)) throw new TemplateError(`Port could not be cast to integer value as '${port}'`);
  if (Number(port) > 65_535) throw new TemplateError('Port out of range 0-65535');
  const hostname = host.replace(/^[^%]*/, (name) => name.toLowerCase()) || null;
  return toDict({
    fragment,
    hostname,
    netloc,
    password,
    path,
    port: port ? Number(port) : null,
    query,
    scheme,
    username,
  });
}

export const urlFilters: Record<string, Filter> = {
  urlsplit: defineFilter({ query: '', alias: 'urlsplit' }, (input, { query }) => {
    const components = componentsOf(expectString(input));
    if (!isTruthy(query)) return components;
    const component = components.get(query);
    if (component === undefined) throw new TemplateError(`urlsplit: unknown URL component: ${pyStr(query)}`);
    return component;
  }),
  urldecode: defineFilter({}, (input) =>
    expectString(input)
      .replaceAll('+', ' ')
      .replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString()),
  ),
};
