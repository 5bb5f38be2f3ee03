import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { compileRegex, escapeRegex, type Regex } from '../../../python/regex/index.js';
import { pyStr } from '../../../python/repr.js';
import { expectInteger, expectString, REQUIRED } from '../../../python/signature.js';
import { tuple, type Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { behavesAs } from '../../version-plugins.js';
import { asText } from './arguments.js';

export function regexOf(
  pattern: Value,
  { ignorecase = false, multiline = false }: { ignorecase?: Value; multiline?: Value },
): Regex {
  return compileRegex(expectString(pattern, 'the pattern'), {
    ignoreCase: isTruthy(ignorecase),
    multiline: isTruthy(multiline),
  });
}

const regexReplace = defineFilter(
  { pattern: '', replacement: '', ignorecase: false, multiline: false, count: 0, mandatory_count: 0 },
  (input, options) => {
    const regex = regexOf(options.pattern, options);
    const [text, count] = regex.subn(
      expectString(options.replacement, 'the replacement'),
      asText(input),
      expectInteger(options.count),
    );
    if (isTruthy(options.mandatory_count) && options.mandatory_count !== count) {
      throw new TemplateError(
        `'${regex.source}' should match ${pyStr(options.mandatory_count)} times, but matches ${count} times in '${asText(input)}'`,
      );
    }
    return text;
  },
);

const regexSearch: Filter = (input, [positionalPattern, ...references], kwargs) => {
  const groups = references.map((reference) => {
    const [, name, number] = /^\\(?:g<(\S+)>|(\d+))/.exec(expectString(reference)) ?? [];
    if (name === undefined && number === undefined) throw new TemplateError('Unknown argument');
    return name ?? Number(number);
  });
  const match = regexOf(positionalPattern ?? kwargs.get('regex') ?? null, Object.fromEntries(kwargs)).search(
    asText(input),
  );
  if (!match) return null;
  return groups.length === 0 ? match.group() : groups.map((group) => match.group(group));
};

export const regexFilters: Record<string, Filter> = {
  regex_replace: regexReplace,
  regex_search: regexSearch,
  regex_findall: defineFilter({ regex: REQUIRED, multiline: false, ignorecase: false }, (input, options) =>
    regexOf(options.regex, options)
      .findAll(asText(input))
      .map((found) => (typeof found === 'string' ? found : tuple(found))),
  ),
  regex_escape: defineFilter({ re_type: 'python' }, (input, { re_type }, context) => {
    if (re_type === 'python') return escapeRegex(asText(input));
    if (re_type === 'posix_basic') return asText(input).replace(/[\][.^$*\\]/g, '\\$&');
    if (re_type === 'posix_extended' && behavesAs(context, 'posix-extended-escape'))
      return asText(input).replace(/[\][.^$*\\+?(){}|]/g, '\\$&');
    throw new TemplateError(
      re_type === 'posix_extended'
        ? 'Regex type (posix_extended) not yet implemented'
        : `Invalid regex type (${pyStr(re_type)})`,
    );
  }),
};
