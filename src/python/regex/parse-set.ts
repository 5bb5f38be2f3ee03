import { classTest, setNode } from './characters.js';
import type { Scanner } from './scanner.js';
import type { CharTest, Flags, Node } from './syntax.js';

/** `[...]`, once its bracket has been read. */
export function parseSet(scanner: Scanner, flags: Flags): Node {
  const open = scanner.at - 1;
  const negated = scanner.take('^');
  const ranges: [number, number][] = [];
  const classes: CharTest[] = [];
  const member = (): number | CharTest => {
    const char = scanner.next();
    if (char === undefined) throw scanner.error('unterminated character set', open);
    if (char !== '\\') return char.codePointAt(0) ?? 0;
    const octal = scanner.octal(true);
    if (octal !== undefined) return octal;
    const letter = scanner.escaped();
    return classTest(letter, flags) ?? scanner.escapeCode(letter);
  };
  do {
    const start = scanner.at;
    const low = member();
    if (scanner.takeMatch(/-(?!\])/y)) {
      const high = member();
      if (typeof low !== 'number' || typeof high !== 'number' || high < low) {
        throw scanner.error(`bad character range ${scanner.source.slice(start, scanner.at)}`, start);
      }
      ranges.push([low, high]);
    } else if (typeof low === 'number') ranges.push([low, low]);
    else classes.push(low);
  } while (!scanner.take(']'));
  return setNode(ranges, classes, negated, flags);
}
