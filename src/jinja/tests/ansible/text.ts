import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { toList } from '../../../python/iterate.js';
import { pyStr } from '../../../python/repr.js';
import type { Value } from '../../../python/values.js';
import { defineTest } from '../../define-plugin.js';
import { asText } from '../../filters/ansible/arguments.js';
import { regexOf } from '../../filters/ansible/regex.js';
import { splitUrl } from '../../filters/ansible/urls.js';
import type { Test } from '../../plugin.js';

const PATTERN = { pattern: '', ignorecase: false, multiline: false };

function matches(input: Value, options: Record<keyof typeof PATTERN, Value>, how: Value): boolean {
  if (how !== 'search' && how !== 'match' && how !== 'fullmatch')
    throw new TemplateError(`Invalid match_type ${pyStr(how)}`);
  return regexOf(options.pattern, options)[how](asText(input)) !== undefined;
}

function uriOf(input: Value, schemes: Value): ReturnType<typeof splitUrl> | undefined {
  if (typeof input !== 'string' && isTruthy(input)) return undefined;
  try {
    const uri = splitUrl(typeof input === 'string' ? input : '');
    const allowed =
      !isTruthy(schemes) || (typeof schemes === 'string' ? schemes : toList(schemes)).includes(uri.scheme);
    return allowed ? uri : undefined;
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}

export const textTests: Record<string, Test> = {
  match: defineTest(PATTERN, (input, options) => matches(input, options, 'match')),
  search: defineTest(PATTERN, (input, options) => matches(input, options, 'search')),
  regex: defineTest({ ...PATTERN, match_type: 'search' }, (input, options) =>
    matches(input, options, options.match_type),
  ),
  uri: defineTest({ schemes: null }, (input, { schemes }) => uriOf(input, schemes) !== undefined),
  url: defineTest({ schemes: null }, (input, { schemes }) => {
    const uri = uriOf(input, schemes);
    return uri !== undefined && (uri.netloc !== '' || uri.scheme === 'file');
  }),
  urn: defineTest({}, (input) => uriOf(input, ['urn']) !== undefined),
};
