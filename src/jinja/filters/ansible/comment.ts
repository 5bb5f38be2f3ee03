import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { checkTextLength } from '../../../python/limits.js';
import { pyInt } from '../../../python/numbers.js';
import { pyRepr, pyStr } from '../../../python/repr.js';
import { expectInteger, expectString } from '../../../python/signature.js';
import { pyStrip } from '../../../python/strings.js';
import type { Value } from '../../../python/values.js';
import type { Filter } from '../../plugin.js';

const STYLES = new Map<Value, { decoration: string; beginning?: string; end?: string }>([
  ['plain', { decoration: '# ' }],
  ['erlang', { decoration: '% ' }],
  ['c', { decoration: '// ' }],
  ['cblock', { beginning: '/*', decoration: ' * ', end: ' */' }],
  ['xml', { beginning: '<!--', decoration: ' - ', end: '-->' }],
]);

function repeated(text: string, count: number): string {
  checkTextLength(text.length * count);
  return text.repeat(Math.max(0, count));
}

export const comment: Filter = (input, [positionalStyle], options) => {
  const name = positionalStyle ?? options.get('style') ?? 'plain';
  const style = STYLES.get(name);
  if (!style)
    throw new TemplateError(`Invalid style ${pyRepr(name)}. Available styles: ${[...STYLES.keys()].join(', ')}`);
  const option = (key: string, fallback: Value = '') => (options.has(key) ? (options.get(key) ?? null) : fallback);
  const newline = expectString(option('newline', '\n'));
  const decoration = expectString(option('decoration', style.decoration));
  const bare = pyStrip(decoration, null, 'right');
  const [beginning, prefix, end] = [
    option('beginning', style.beginning),
    option('prefix', bare),
    option('end', style.end),
  ];
  const body =
    decoration +
    expectString(input, 'the text')
      .split(newline)
      .join(newline + decoration);
  const postfixCount = expectInteger(option('postfix_count', 1));
  return [
    isTruthy(beginning) ? pyStr(beginning) + newline : '',
    isTruthy(prefix)
      ? repeated(prefix === newline ? newline : pyStr(prefix) + newline, Number(pyInt(option('prefix_count', 1))))
      : '',
    body.split(decoration + newline).join(bare + newline),
    postfixCount > 0 ? repeated(newline + expectString(option('postfix', bare)), postfixCount) : '',
    isTruthy(end) ? newline + pyStr(end) : '',
  ].join('');
};
