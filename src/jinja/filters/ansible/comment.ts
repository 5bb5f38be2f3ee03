import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { checkItemCount } from '../../../python/limits.js';
import { pyInt } from '../../../python/numbers.js';
import { pyRepr, pyStr } from '../../../python/repr.js';
import { bindArguments, expectInteger, expectString, wrongType } from '../../../python/signature.js';
import { joinTexts, pyReplace } from '../../../python/split.js';
import { pyStrip } from '../../../python/strings.js';
import type { Value } from '../../../python/values.js';
import type { Filter } from '../../plugin.js';

/** What starts each line, and for a block comment the lines that open and close it. */
const STYLES = new Map<Value, [margin: string, open?: string, close?: string]>([
  ['c', ['// ']],
  ['cblock', [' * ', '/*', ' */']],
  ['erlang', ['% ']],
  ['plain', ['# ']],
  ['xml', [' - ', '<!--', '-->']],
]);

function copies(line: string, count: number): string[] {
  checkItemCount(count);
  return Array.from({ length: count }, () => line);
}

const lineIfSet = (value: Value): string[] => (isTruthy(value) ? [pyStr(value)] : []);

/** A comment is a list of lines: the opening, a rule, the text behind its margin, a rule, and the closing. */
export const comment: Filter = (input, args, kwargs) => {
  const option = (name: string, fallback: Value = null): Value =>
    kwargs.has(name) ? (kwargs.get(name) ?? null) : fallback;
  // Keywords that mean nothing are no error.
  const named = new Map([...kwargs].filter(([name]) => name === 'style' || name === 'text'));
  const { style } = bindArguments({ text: null, style: 'plain' }, [input, ...args], named);
  const [ownMargin, open, close] = STYLES.get(style) ?? [];
  if (ownMargin === undefined) throw new TemplateError(`Invalid style ${pyRepr(style)}.`);
  if (typeof input !== 'string') return wrongType(input, (type) => `'${type}' object has no attribute 'replace'`);

  const lineEnd = expectString(option('newline', '\n'), 'newline');
  const margin = expectString(option('decoration', ownMargin), 'decoration');
  const rule = pyStrip(margin, null, 'right');
  const indented = margin + pyReplace(input, lineEnd, lineEnd + margin);
  const above = lineIfSet(option('prefix', rule)).flatMap((line) =>
    copies(line === lineEnd ? '' : line, Number(pyInt(option('prefix_count', 1)))),
  );
  const below = copies('', expectInteger(option('postfix_count', 1))).map(() =>
    expectString(option('postfix', rule), 'postfix'),
  );
  return joinTexts(
    [
      ...lineIfSet(option('beginning', open)),
      ...above,
      // A line that ends in the margin, as an empty one does, loses the margin's trailing blanks.
      pyReplace(indented, margin + lineEnd, rule + lineEnd),
      ...below,
      ...lineIfSet(option('end', close)),
    ],
    lineEnd,
  );
};
