import { compareDigits } from './digits.js';

/** A tilde sorts before the end of the text, which sorts before letters, which sort before all else. */
function weight(character: string | undefined): number {
  if (character === undefined) return 0;
  if (character === '~') return -1;
  return character.charCodeAt(0) + (/[A-Za-z]/.test(character) ? 0 : 256);
}

/** Orders two upstream versions, or two revisions, as Debian policy does. */
export function compareDpkgPart(left: string, right: string): number {
  const [a, b] = [[...left.matchAll(/(\D*)(\d*)/g)], [...right.matchAll(/(\D*)(\d*)/g)]];
  for (let run = 0; run < Math.max(a.length, b.length); run++) {
    const [, textA = '', digitsA = ''] = a[run] ?? [];
    const [, textB = '', digitsB = ''] = b[run] ?? [];
    for (let at = 0; at < Math.max(textA.length, textB.length); at++) {
      const difference = weight(textA[at]) - weight(textB[at]);
      if (difference !== 0) return difference;
    }
    const difference = compareDigits(digitsA, digitsB);
    if (difference !== 0) return difference;
  }
  return 0;
}
