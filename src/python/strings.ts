/** What `str.isspace` accepts, for use inside a character class. */
export const WHITESPACE = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';

const SPACE = new RegExp(`[${WHITESPACE}]`);
const LINE_ENDS = '\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029';
const LINE_BREAK = new RegExp(`\\r\\n|[${LINE_ENDS}]`, 'g');

function isSpace(character: string): boolean {
  return SPACE.test(character);
}

/** The text as something to index by code point: itself, unless it holds surrogate pairs. */
export function codePoints(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? Array.from(text) : text;
}

export function codePointLength(text: string): number {
  return codePoints(text).length;
}

export function sliceCodePoints(text: string, start: number, end?: number): string {
  const part = codePoints(text).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

/** Python's `str.splitlines`. */
export function splitLines(text: string, keepEnds = false): string[] {
  const lines: string[] = [];
  let start = 0;
  for (const match of text.matchAll(LINE_BREAK)) {
    const end = match.index + match[0].length;
    lines.push(text.slice(start, keepEnds ? end : match.index));
    start = end;
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

/** Python's `str.strip`, `lstrip` and `rstrip`. Without `characters`, whitespace goes. */
export function pyStrip(text: string, characters?: string | null, side: 'both' | 'left' | 'right' = 'both'): string {
  const goes = typeof characters === 'string' ? (character: string) => characters.includes(character) : isSpace;
  const points = typeof characters === 'string' ? codePoints(text) : text;
  let [start, end] = [0, points.length];
  if (side !== 'right') while (start < end && goes(points[start] ?? '')) start++;
  if (side !== 'left') while (end > start && goes(points[end - 1] ?? '')) end--;
  const kept = points.slice(start, end);
  return typeof kept === 'string' ? kept : kept.join('');
}
