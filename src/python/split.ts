import { TemplateError } from './errors.js';
import { checkItemCount, checkTextLength, MAX_ITEMS } from './limits.js';
import { pyStrip, WHITESPACE } from './strings.js';

const WORD = new RegExp(`[^${WHITESPACE}]+`, 'g');

/** Python's `str.split`. A negative `limit` is none. */
export function pySplit(text: string, separator: string | null, limit = -1): string[] {
  if (separator === '') throw new TemplateError('empty separator');
  const parts = separator === null ? (text.match(WORD) ?? []) : text.split(separator, MAX_ITEMS + 1);
  checkItemCount(parts.length);
  if (limit < 0 || parts.length <= limit) return [...parts];
  if (separator !== null) return [...parts.slice(0, limit), parts.slice(limit).join(separator)];
  const rest = Array.from(text.matchAll(WORD))[limit]?.index;
  return [...parts.slice(0, limit), pyStrip(text.slice(rest), null, 'left')];
}

const reversed = (text: string): string => Array.from(text).reverse().join('');

/** Python's `str.rsplit`. */
export function pySplitFromRight(text: string, separator: string | null, limit = -1): string[] {
  return pySplit(reversed(text), separator && reversed(separator), limit)
    .map(reversed)
    .reverse();
}

/** Python's `str.replace`. A negative `limit` is none. */
export function pyReplace(text: string, old: string, replacement: string, limit = -1): string {
  const parts = old === '' ? ['', ...text, ''] : text.split(old);
  const count = limit < 0 ? parts.length - 1 : Math.min(limit, parts.length - 1);
  checkTextLength(text.length + count * (replacement.length - old.length));
  return [parts.slice(0, count + 1).join(replacement), ...parts.slice(count + 1)].join(old);
}

export function joinTexts(parts: string[], separator: string): string {
  checkTextLength(parts.reduce((total, part) => total + part.length + separator.length, 0));
  return parts.join(separator);
}
