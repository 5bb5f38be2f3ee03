import { compileRegex, escapeRegex } from './regex.js';

/** As Python's `fnmatch.fnmatchcase`: `*`, `?`, `[set]` and `[!set]`, with nothing special about `/` or a dot. */
export function fnmatch(name: string, pattern: string): boolean {
  // Taking the first place that fits after each inner star keeps the match linear.
  const [first = '', ...rest] = splitAtStars(pattern);
  const source =
    first + rest.map((part, index) => (index === rest.length - 1 ? `.*${part}` : `(?>.*?${part})`)).join('');
  return compileRegex(source, { dotAll: true }).fullmatch(name) !== undefined;
}

function splitAtStars(pattern: string): string[] {
  const parts = [''];
  for (const [token, negated, members] of pattern.matchAll(/\*+|\[(!|(?!!))(.[^\]]*)\]|./gsu)) {
    if (token.startsWith('*')) parts.push('');
    else if (members !== undefined) parts.push(parts.pop() + setSource(members, negated === '!'));
    else parts.push(parts.pop() + (token === '?' ? '.' : escapeRegex(token)));
  }
  return parts;
}

function setSource(members: string, negated: boolean): string {
  const ranges = Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, low = '', high = low]) =>
    low <= high ? `${escapeRegex(low)}-${escapeRegex(high)}` : '',
  ).join('');
  if (ranges === '') return negated ? '.' : '(?!)';
  return `[${negated ? '^' : ''}${ranges}]`;
}
