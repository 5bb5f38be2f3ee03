import { UnsupportedError } from '../../model/errors.js';
import { PyFunction } from '../function.js';
import { escapeHtml, Markup } from '../markup.js';
import type { Value } from '../values.js';
import { stringMethod } from './string.js';

const LACKING = new Set(['escape', 'format', 'format_map', 'join', 'striptags', 'unescape']);

/** A string's methods, whose results stay marked as safe. */
export function markupMethod({ text }: Markup, name: string): Value | undefined {
  if (LACKING.has(name)) throw new UnsupportedError(`The method ${name} of escaped text is not supported`);
  const found = stringMethod(text, name);
  if (!found) return undefined;
  return new PyFunction(name, (args, kwargs) => {
    const escaped = args.map((arg, index) => (name === 'replace' && index === 1 ? escapeHtml(arg).text : arg));
    const result = found.call(escaped, kwargs);
    return typeof result === 'string' ? new Markup(result) : result;
  });
}
