import { isTruthy } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import { pyLength } from '../../python/iterate.js';
import { capitalize } from '../../python/letter-case.js';
import { checkTextLength } from '../../python/limits.js';
import { Markup } from '../../python/markup.js';
import { center, pad } from '../../python/pad.js';
import { percentFormat } from '../../python/percent-format.js';
import { prettyRepr } from '../../python/pretty.js';
import { pyStr } from '../../python/repr.js';
import { expectInteger, expectString, REQUIRED } from '../../python/signature.js';
import { pyReplace, pySplitFromRight } from '../../python/split.js';
import { codePointLength, pyStrip, sliceCodePoints, splitLines, WHITESPACE } from '../../python/strings.js';
import { tuple } from '../../python/values.js';
import { wrapLine } from '../../python/wrap.js';
import { defineFilter } from '../define-plugin.js';
import type { Filter } from '../plugin.js';

const onText = (run: (text: string) => string | number): Filter => defineFilter({}, (input) => run(pyStr(input)));

const TITLE_WORD = new RegExp(`([^-({[<${WHITESPACE}])([^-({[<${WHITESPACE}]*)`, 'gu');

const indent = defineFilter({ width: 4, first: false, blank: false }, (input, { width, first, blank }) => {
  const margin = typeof width === 'string' ? width : pad('', expectInteger(width), '<');
  const lines = splitLines(`${expectString(input, 'The text to indent')}\n`);
  checkTextLength(lines.length * margin.length);
  return lines
    .map((line, index) => ((index === 0 ? isTruthy(first) : line !== '' || isTruthy(blank)) ? margin + line : line))
    .join('\n');
});

const truncate = defineFilter({ length: 255, killwords: false, end: '...', leeway: null }, (input, options) => {
  const [length, end, leeway] = [
    expectInteger(options.length),
    expectString(options.end),
    expectInteger(options.leeway ?? 5),
  ];
  if (length < codePointLength(end))
    throw new TemplateError(`expected length >= ${codePointLength(end)}, got ${length}`);
  if (leeway < 0) throw new TemplateError(`expected leeway >= 0, got ${leeway}`);
  if (pyLength(input) <= length + leeway) return input;
  const kept = sliceCodePoints(expectString(input), 0, length - codePointLength(end));
  return (isTruthy(options.killwords) ? kept : (pySplitFromRight(kept, ' ', 1)[0] ?? '')) + end;
});

const wordwrap = defineFilter(
  { width: 79, break_long_words: true, wrapstring: null, break_on_hyphens: true },
  (input, { width, break_long_words, wrapstring, break_on_hyphens }) => {
    const separator = expectString(wrapstring ?? '\n');
    const options = {
      width: expectInteger(width),
      breakLongWords: isTruthy(break_long_words),
      breakOnHyphens: isTruthy(break_on_hyphens),
    };
    return splitLines(expectString(input))
      .map((line) => wrapLine(line, options).join(separator))
      .join(separator);
  },
);

export const textFilters: Record<string, Filter> = {
  capitalize: onText(capitalize),
  center: defineFilter({ width: 80 }, (input, { width }) => center(pyStr(input), expectInteger(width))),
  format(input, args, kwargs) {
    if (args.length > 0 && kwargs.size > 0)
      throw new TemplateError("can't handle positional and keyword arguments at the same time");
    return percentFormat(pyStr(input), kwargs.size > 0 ? kwargs : tuple(args));
  },
  indent,
  lower: onText((text) => text.toLowerCase()),
  pprint: defineFilter({}, prettyRepr),
  replace: defineFilter({ old: REQUIRED, new: REQUIRED, count: null }, (input, { old, new: replacement, count }) =>
    pyReplace(pyStr(input), pyStr(old), pyStr(replacement), expectInteger(count ?? -1)),
  ),
  string: defineFilter({}, (input) => (input instanceof Markup ? input : pyStr(input))),
  title: onText((text) =>
    text.replace(TITLE_WORD, (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase()),
  ),
  trim: defineFilter({ chars: null }, (input, { chars }) =>
    pyStrip(pyStr(input), chars === null ? null : expectString(chars)),
  ),
  truncate,
  upper: onText((text) => text.toUpperCase()),
  wordcount: onText((text) => text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0),
  wordwrap,
};
