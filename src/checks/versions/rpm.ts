import { compareDigits } from './digits.js';

/** A tilde sorts before the end of the text, then come a caret, letters and digits. */
function rank(segment: string | undefined): number {
  if (segment === '~') return 0;
  if (segment === undefined) return 1;
  if (segment === '^') return 2;
  return /^\d/.test(segment) ? 4 : 3;
}

/** Orders two versions, or two releases, as rpm does. Punctuation only separates. */
export function compareRpmPart(left: string, right: string): number {
  const [a, b] = [left.match(/\d+|[A-Za-z]+|[~^]/g) ?? [], right.match(/\d+|[A-Za-z]+|[~^]/g) ?? []];
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const [one, other] = [a[at], b[at]];
    if (one === undefined || other === undefined || rank(one) !== rank(other)) return rank(one) - rank(other);
    const difference = /^\d/.test(one) ? compareDigits(one, other) : Number(one > other) - Number(one < other);
    if (difference !== 0) return difference;
  }
  return 0;
}
