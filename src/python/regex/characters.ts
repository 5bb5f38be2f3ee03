import type { CharTest, Flags, Fold, Node, PlaceTest } from './syntax.js';

const UNICODE_CLASSES: Record<string, RegExp> = {
  d: /\p{Nd}/u,
  w: /[\p{L}\p{N}_]/u,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Python counts these four separators as white space.
  s: /[\p{White_Space}\x1c-\x1f]/u,
};
const ASCII_CLASSES: Record<string, RegExp> = { d: /\d/, w: /\w/, s: /[ \t-\r]/ };

/** Remembers the answers for the first 256 characters, which are nearly all that is ever asked. */
function remembered(test: CharTest): CharTest {
  const known = new Uint8Array(256);
  return (code) => {
    if (code > 255) return test(code);
    known[code] ||= test(code) ? 1 : 2;
    return known[code] === 1;
  };
}

/** `\d`, `\w`, `\s` or one of their capitals. */
export function classTest(letter: string, { ascii }: Flags): CharTest | undefined {
  const members = (ascii ? ASCII_CLASSES : UNICODE_CLASSES)[letter.toLowerCase()];
  if (!members || !'dwsDWS'.includes(letter)) return undefined;
  const negated = letter < 'a';
  return remembered((code) => members.test(String.fromCodePoint(code)) !== negated);
}

function upper(code: number): number {
  const [first, second] = String.fromCodePoint(code).toUpperCase();
  return second === undefined ? (first?.codePointAt(0) ?? code) : code;
}

const foldAscii: Fold = (code) => (code >= 65 && code <= 90 ? code + 32 : code);
const foldUnicode: Fold = (code) =>
  code < 128 ? foldAscii(code) : (String.fromCodePoint(upper(code)).toLowerCase().codePointAt(0) ?? code);

export function foldOf(flags: Flags): Fold | undefined {
  if (!flags.ignoreCase) return undefined;
  return flags.ascii ? foldAscii : foldUnicode;
}

export function literalNode(requested: number, flags: Flags): Node {
  const fold = foldOf(flags);
  if (!fold) return { type: 'char', test: (code) => code === requested, literal: String.fromCodePoint(requested) };
  const folded = fold(requested);
  return { type: 'char', test: (code) => fold(code) === folded };
}

export function dotNode({ dotAll }: Flags): Node {
  return { type: 'char', test: dotAll ? () => true : (code) => code !== 10 };
}

export function setNode(ranges: [number, number][], classes: CharTest[], negated: boolean, flags: Flags): Node {
  const fold = foldOf(flags);
  const inRanges: CharTest = (code) => ranges.some(([low, high]) => code >= low && code <= high);
  const inAnyCase: CharTest = (code) => {
    if (!fold || (flags.ascii && code > 127)) return false;
    const folded = fold(code);
    return inRanges(folded) || inRanges(upper(folded)) || ranges.some(([low]) => fold(low) === folded);
  };
  const has: CharTest = (code) => inRanges(code) || classes.some((test) => test(code)) || inAnyCase(code);
  return { type: 'char', test: remembered((code) => has(code) !== negated) };
}

/** Where the character that ends at `at` starts. */
export function stepBack(text: string, at: number): number {
  return (text.codePointAt(at - 2) ?? 0) > 0xffff ? at - 2 : at - 1;
}

function boundary(flags: Flags, requested: boolean): PlaceTest {
  const isWord = classTest('w', flags);
  const wordAt = (text: string, at: number) => isWord?.(text.codePointAt(at) ?? 0);
  return (text, at) => text !== '' && (wordAt(text, stepBack(text, at)) !== wordAt(text, at)) === requested;
}

/** `^`, `$`, or the letter of `\A`, `\Z`, `\b` or `\B`. */
export function anchorNode(symbol: string, flags: Flags): Node {
  const anchor = (test: PlaceTest): Node => ({ type: 'anchor', test });
  if (symbol === 'b' || symbol === 'B') return anchor(boundary(flags, symbol === 'b'));
  if (symbol === 'Z') return anchor((text, at) => at === text.length);
  if (symbol === '$') {
    const { multiline } = flags;
    return anchor((text, at) => at === text.length || (text[at] === '\n' && (multiline || at === text.length - 1)));
  }
  if (symbol === '^' && flags.multiline) return anchor((text, at) => at === 0 || text[at - 1] === '\n');
  return { type: 'anchor', test: (_, at) => at === 0, startOnly: true };
}
