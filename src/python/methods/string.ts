import { UnsupportedError } from '../../model/errors.js';
import { encodeText, PyBytes } from '../bytes.js';
import { isTruthy } from '../compare.js';
import { asDict } from '../dict.js';
import { TemplateError } from '../errors.js';
import { keywordMethod, type Method, method, methodTable } from '../function.js';
import { toList } from '../iterate.js';
import { capitalize, caseFold, isLower, isTitle, isUpper, swapCase, titleCase } from '../letter-case.js';
import { center, pad } from '../pad.js';
import { characterOf } from '../percent-format.js';
import { expectInteger, expectString, REQUIRED, wrongType } from '../signature.js';
import { sliceBound } from '../slice.js';
import { joinTexts, pyReplace, pySplit, pySplitFromRight } from '../split.js';
import { codePointLength, pyStrip, sliceCodePoints, splitLines } from '../strings.js';
import { PyTuple, tuple, type Value } from '../values.js';

const optionalString = (value: Value): string | null => (value === null ? null : expectString(value));
const plain = (run: (text: string) => Value): Method<string> => method({}, run);
const matching = (pattern: RegExp): Method<string> => plain((text) => pattern.test(text));

const stripping = (side: 'both' | 'left' | 'right'): Method<string> =>
  method({ chars: null }, (text, { chars }) => pyStrip(text, optionalString(chars), side));

const splitting = (split: typeof pySplit): Method<string> =>
  keywordMethod({ sep: null, maxsplit: -1 }, (text, { sep, maxsplit }) =>
    split(text, optionalString(sep), expectInteger(maxsplit)),
  );

const padding = (run: (text: string, width: number, fill: string) => string): Method<string> =>
  method({ width: REQUIRED, fill: ' ' }, (text, { width, fill }) => {
    const character = expectString(fill);
    if (codePointLength(character) !== 1)
      throw new TemplateError('The fill character must be exactly one character long');
    return run(text, expectInteger(width), character);
  });

/** A method that looks between `start` and `end`. The part is undefined when those two are out of order. */
const searching = (run: (part: string | undefined, requested: Value, offset: number) => Value): Method<string> =>
  method({ requested: REQUIRED, start: null, end: null }, (text, { requested, start, end }) => {
    const length = codePointLength(text);
    const position = (bound: number): number => (bound < 0 ? Math.max(0, bound + length) : bound);
    const [from, to] = [position(sliceBound(start) ?? 0), Math.min(length, position(sliceBound(end) ?? length))];
    return run(from > to ? undefined : sliceCodePoints(text, from, to), requested, from);
  });

const finding = (direction: 'indexOf' | 'lastIndexOf', mustFind: boolean): Method<string> =>
  searching((part, requested, offset) => {
    const needle = expectString(requested);
    const index = part?.[direction](needle) ?? -1;
    if (part !== undefined && index >= 0) return offset + codePointLength(part.slice(0, index));
    if (mustFind) throw new TemplateError('substring not found');
    return -1;
  });

const bordering = (side: 'startsWith' | 'endsWith'): Method<string> =>
  searching((part, requested) =>
    (requested instanceof PyTuple ? requested : [requested]).some((affix) => {
      if (typeof affix === 'string') return part?.[side](affix) ?? false;
      return wrongType(affix, (type) => `${side.toLowerCase()} first arg must be str or a tuple of str, not ${type}`);
    }),
  );

const partitioning = (fromRight: boolean): Method<string> =>
  method({ sep: REQUIRED }, (text, { sep }) => {
    const [before = '', after] = (fromRight ? pySplitFromRight : pySplit)(text, expectString(sep), 1);
    return tuple(after !== undefined ? [before, sep, after] : fromRight ? ['', '', text] : [text, '', '']);
  });

function expandTabs(text: string, size: number): string {
  return text.replace(/([^\t\r\n]*)(\t?)/g, (_, before: string, tab: string) =>
    tab && size > 0 ? pad(before, (Math.floor(codePointLength(before) / size) + 1) * size, '<') : before,
  );
}

function translate(text: string, table: Value): string {
  const dict = asDict(table);
  if (!dict) throw new UnsupportedError('str.translate is supported only with a dict');
  return Array.from(text, (character) => {
    const found = dict.get(character.codePointAt(0) ?? 0);
    if (found === undefined) return character;
    return typeof found === 'number' ? characterOf(found) : (optionalString(found) ?? '');
  }).join('');
}

function makeTranslation(from: Value, to: Value | undefined, removed: Value): Value {
  if (to === undefined) throw new UnsupportedError('str.maketrans is supported only with two or three strings');
  const codes = (text: Value): number[] => Array.from(expectString(text), (character) => character.codePointAt(0) ?? 0);
  const [keys, values] = [codes(from), codes(to)];
  if (keys.length !== values.length)
    throw new TemplateError('the first two maketrans arguments must have equal length');
  const table = new Map<Value, Value>(keys.map((key, index) => [key, values[index] ?? null]));
  for (const key of codes(removed)) table.set(key, null);
  return table;
}

export const stringMethod = methodTable<string>('str', {
  capitalize: plain(capitalize),
  casefold: plain(caseFold),
  center: padding(center),
  count: searching((part, requested) => {
    const needle = expectString(requested);
    if (part === undefined) return 0;
    return needle === '' ? codePointLength(part) + 1 : part.split(needle).length - 1;
  }),
  encode: keywordMethod(
    { encoding: 'utf-8', errors: 'strict' },
    (text, { encoding, errors }) => new PyBytes(encodeText(text, expectString(encoding), expectString(errors))),
  ),
  endswith: bordering('endsWith'),
  expandtabs: keywordMethod({ tabsize: 8 }, (text, { tabsize }) => expandTabs(text, expectInteger(tabsize))),
  find: finding('indexOf', false),
  index: finding('indexOf', true),
  isalnum: matching(/^[\p{L}\p{N}]+$/u),
  isalpha: matching(/^\p{L}+$/u),
  isascii: matching(/^\p{ASCII}*$/u),
  isdecimal: matching(/^\p{Nd}+$/u),
  isdigit: matching(/^[\p{Nd}²³¹⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒]+$/u),
  isidentifier: matching(/^[\p{XID_Start}_]\p{XID_Continue}*$/u),
  islower: plain(isLower),
  isnumeric: matching(/^[\p{N}〇一二三四五六七八九十百千万億兆零]+$/u),
  isprintable: matching(/^(?: |[^\p{C}\p{Z}])*$/u),
  isspace: plain((text) => text !== '' && pyStrip(text) === ''),
  istitle: plain(isTitle),
  isupper: plain(isUpper),
  join: method({ items: REQUIRED }, (text, { items }) => {
    const parts = toList(items).map((item, index) =>
      typeof item === 'string'
        ? item
        : wrongType(item, (type) => `sequence item ${index}: expected str instance, ${type} found`),
    );
    return joinTexts(parts, text);
  }),
  ljust: padding((text, width, fill) => pad(text, width, '<', fill)),
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripping('left'),
  maketrans: method({ from: REQUIRED, to: undefined, removed: '' }, (_, { from, to, removed }) =>
    makeTranslation(from, to, removed),
  ),
  partition: partitioning(false),
  removeprefix: method({ prefix: REQUIRED }, (text, { prefix }) => {
    const start = expectString(prefix);
    return text.startsWith(start) ? text.slice(start.length) : text;
  }),
  removesuffix: method({ suffix: REQUIRED }, (text, { suffix }) => {
    const end = expectString(suffix);
    return text.endsWith(end) ? text.slice(0, text.length - end.length) : text;
  }),
  replace: method({ old: REQUIRED, replacement: REQUIRED, count: -1 }, (text, { old, replacement, count }) =>
    pyReplace(text, expectString(old), expectString(replacement), expectInteger(count)),
  ),
  rfind: finding('lastIndexOf', false),
  rindex: finding('lastIndexOf', true),
  rjust: padding((text, width, fill) => pad(text, width, '>', fill)),
  rpartition: partitioning(true),
  rsplit: splitting(pySplitFromRight),
  rstrip: stripping('right'),
  split: splitting(pySplit),
  splitlines: keywordMethod({ keepends: false }, (text, { keepends }) =>
    splitLines(text, isTruthy(expectInteger(keepends))),
  ),
  startswith: bordering('startsWith'),
  strip: stripping('both'),
  swapcase: plain(swapCase),
  title: plain(titleCase),
  translate: method({ table: REQUIRED }, (text, { table }) => translate(text, table)),
  upper: plain((text) => text.toUpperCase()),
  zfill: method({ width: REQUIRED }, (text, { width }) => {
    const sign = /^[+-]?/.exec(text)?.[0] ?? '';
    return sign + pad(text.slice(sign.length), expectInteger(width) - sign.length, '>', '0');
  }),
});
