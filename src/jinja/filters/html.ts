import { UnsupportedError } from '../../model/errors.js';
import { encodeText, PyBytes } from '../../python/bytes.js';
import { isTruthy } from '../../python/compare.js';
import { asDict } from '../../python/dict.js';
import { TemplateError } from '../../python/errors.js';
import { isIterable, toList } from '../../python/iterate.js';
import { escapeHtml, Markup } from '../../python/markup.js';
import { pyRepr, pyStr } from '../../python/repr.js';
import { expectString, wrongType } from '../../python/signature.js';
import { pySplit } from '../../python/split.js';
import type { Value } from '../../python/values.js';
import { defineFilter } from '../define-plugin.js';
import type { Filter } from '../plugin.js';
import { urlize } from './urlize.js';

const escapeFilter = defineFilter({}, escapeHtml);

function quoteUrl(value: Value, inQuery: boolean): string {
  const bytes = value instanceof PyBytes ? value.data : encodeText(pyStr(value));
  return bytes.toString('latin1').replace(/[^\w.~-]/g, (character) => {
    if (character === (inQuery ? ' ' : '/')) return inQuery ? '+' : character;
    return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
}

function urlencode(input: Value): string {
  if (typeof input === 'string' || !isIterable(input)) return quoteUrl(input, false);
  const pairs: Value[][] = input instanceof Map ? [...input] : toList(input).map(toList);
  if (pairs.some((pair) => pair.length !== 2)) throw new TemplateError('each item must be a pair of key and value');
  return pairs.map((pair) => pair.map((part) => quoteUrl(part, true)).join('=')).join('&');
}

const ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\xa0', copy: '©', reg: '®' }),
);

function decodeEntity(entity: string, name: string, semicolon: string): string {
  const code = name.startsWith('#') ? Number(name.replace('#', '0')) : undefined;
  if (code !== undefined && ((code >= 0x20 && code < 0x7f) || (code >= 0xa0 && code < 0xd800)))
    return String.fromCodePoint(code);
  const known = semicolon ? ENTITIES.get(name) : undefined;
  if (known !== undefined) return known;
  throw new UnsupportedError(`striptags does not support the HTML entity ${entity}`);
}

function stripTags(input: Value): string {
  const bare = pyStr(input)
    .replace(/<!--.*?-->/gs, '')
    .replace(/<[^>]*>/g, '');
  return pySplit(bare, null)
    .join(' ')
    .replace(/&(#\d+|#[xX][\da-fA-F]+|[a-zA-Z]\w+)(;?)/g, decodeEntity);
}

const xmlattr = defineFilter({ autospace: true }, (input, { autospace }) => {
  const dict = asDict(input) ?? wrongType(input, (type) => `'${type}' object has no attribute 'items'`);
  const attributes = [...dict]
    .filter(([, value]) => value !== null)
    .map(([key, value]) => {
      if (/[\t-\r />=]/.test(expectString(key)))
        throw new TemplateError(`Invalid character in attribute name: ${pyRepr(key)}`);
      return `${escapeHtml(key).text}="${escapeHtml(value).text}"`;
    });
  return (isTruthy(autospace) && attributes.length > 0 ? ' ' : '') + attributes.join(' ');
});

const tojson = defineFilter({ indent: null }, (input, { indent }, context) => {
  const options = new Map<string, Value>([
    ['sort_keys', true],
    ['indent', indent],
  ]);
  const json = pyStr(context.callFilter('ansible.builtin.to_json', input, [], options));
  return new Markup(json.replace(/[<>&']/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`));
});

export const htmlFilters: Record<string, Filter> = {
  e: escapeFilter,
  escape: escapeFilter,
  forceescape: defineFilter({}, (input) => escapeHtml(pyStr(input))),
  safe: defineFilter({}, (input) => new Markup(pyStr(input))),
  striptags: defineFilter({}, stripTags),
  tojson,
  urlencode: defineFilter({}, urlencode),
  urlize,
  xmlattr,
};
