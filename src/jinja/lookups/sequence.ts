import { TemplateError } from '../../python/errors.js';
import { checkItemCount } from '../../python/limits.js';
import { percentFormat } from '../../python/percent-format.js';
import { expectString } from '../../python/signature.js';
import type { Lookup } from '../plugin.js';
import { Options, splitTerm } from './options.js';

const NUMBER = '0?x?[\\da-f]+';
/** `[start-]end[/stride][:format]` */
const SHORT_FORM = new RegExp(
  `^(?:(?<start>${NUMBER})-)?(?<end>${NUMBER})(?:/(?<stride>${NUMBER}))?(?::(?<format>.+))?$`,
  'i',
);

function inlineOptions(term: string): Map<string, string> {
  const short = SHORT_FORM.exec(term)?.groups;
  if (short) return new Map(Object.entries(short).filter(([, value]) => value !== undefined));
  const { rest, inline } = splitTerm(term);
  if (rest) throw new TemplateError(`unrecognized arguments to with_sequence: ${rest}`);
  return inline;
}

function numbersOf(options: Options): number[] {
  const [start = 1, end, count, stride = 1] = ['start', 'end', 'count', 'stride'].map((name) => options.integer(name));
  if (count === undefined && end === undefined) throw new TemplateError('must specify count or end in with_sequence');
  if (count !== undefined && end !== undefined)
    throw new TemplateError("can't specify both count and end in with_sequence");
  if (count === 0 || stride === 0) return [];
  const last = end ?? start + (count ?? 0) * stride - 1;
  if (stride > 0 && last < start) throw new TemplateError('to count backwards make stride negative');
  if (stride < 0 && last > start) throw new TemplateError("to count forward don't make stride negative");
  const length = Math.floor((last - start) / stride) + 1;
  checkItemCount(length);
  return Array.from({ length }, (_, index) => start + index * stride);
}

export const sequence: Lookup = (terms, kwargs) =>
  (terms.length === 0 && kwargs.size > 0 ? [''] : terms).flatMap((term) => {
    const inline = inlineOptions(expectString(term, 'a term of with_sequence'));
    const options = new Options(kwargs).with(inline, ['start', 'end', 'count', 'stride', 'format']);
    const numbers = numbersOf(options);
    const format = options.text('format', '%d');
    if (format.split('%').length !== 2) throw new TemplateError(`bad formatting string: ${format}`);
    return numbers.map((number) => percentFormat(format, number));
  });
