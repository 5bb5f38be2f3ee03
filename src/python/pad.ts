import { checkTextLength } from './limits.js';
import { codePointLength } from './strings.js';

/** Pads to `width` code points. `<` keeps the text on the left; `^` puts an odd space on the right. */
export function pad(text: string, width: number, align: string, fill = ' '): string {
  checkTextLength(width);
  const missing = Math.max(0, width - codePointLength(text));
  const before = align === '<' ? 0 : align === '^' ? Math.floor(missing / 2) : missing;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}

/** Python's `str.center`, which puts an odd space on the left when the width is odd. */
export function center(text: string, width: number, fill = ' '): string {
  const missing = width - codePointLength(text);
  return pad(missing > 0 && missing & width & 1 ? fill + text : text, width, '^', fill);
}
