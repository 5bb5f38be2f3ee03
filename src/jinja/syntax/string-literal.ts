import { UnsupportedError } from '../../model/errors.js';
import { TemplateSyntaxError } from '../../python/errors.js';
import { STRING_ESCAPES } from '../../python/escapes.js';
import { escapeCodePoint } from '../../python/repr.js';

const ESCAPE = /\\([0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gsu;

/** The text between a literal's quotes, with Python's escapes worked out. */
export function decodeEscapes(body: string): string {
  return body.replace(ESCAPE, (whole, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCodePoint(Number.parseInt(code, 8));
    if (code === 'N') throw new UnsupportedError('The escape \\N{...} is not supported', { fix: 'Use \\uXXXX.' });
    if (/^[xuU]/.test(code)) {
      const point = Number.parseInt(code.slice(1), 16);
      if (Number.isNaN(point)) throw new TemplateSyntaxError(`truncated \\${code} escape`);
      if (point > 0x10ffff) throw new TemplateSyntaxError('illegal Unicode character');
      return String.fromCodePoint(point);
    }
    // Jinja escapes what is not ASCII before it decodes, so the backslash before it swallows the new one.
    return code > '\x7f' ? escapeCodePoint(code) : (STRING_ESCAPES[code] ?? whole);
  });
}
