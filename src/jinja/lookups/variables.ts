import { asDict } from '../../python/dict.js';
import { TemplateError } from '../../python/errors.js';
import { toList } from '../../python/iterate.js';
import { compileRegex } from '../../python/regex/index.js';
import { pyStr, typeName } from '../../python/repr.js';
import { expectString } from '../../python/signature.js';
import { Undefined } from '../../python/undefined.js';
import { acceptingUndefined } from '../define-plugin.js';
import { environmentOf } from '../local-paths.js';
import type { Lookup } from '../plugin.js';
import { matchHostPattern } from './host-pattern.js';

const env = acceptingUndefined<Lookup>((terms, kwargs, { templar }) =>
  terms.map((term) => {
    const [name] = expectString(term, 'a name').match(/\S+/) ?? [];
    if (name === undefined) throw new TemplateError('the name of an environment variable cannot be empty');
    return environmentOf(templar.host)[name] ?? kwargs.get('default') ?? '';
  }),
);

const vars: Lookup = (terms, kwargs, { templar }) =>
  terms.map((term) => {
    if (typeof term !== 'string') throw new TemplateError(`Variable name must be 'str' not '${typeName(term)}'.`);
    const raw = templar.scope.get(term);
    if (raw === undefined) return kwargs.get('default') ?? new Undefined(`No variable named '${term}' was found.`);
    return templar.lazy(raw);
  });

const varnames: Lookup = (terms, _, { templar }) =>
  terms.flatMap((term) => {
    const regex = compileRegex(expectString(term, 'a pattern'));
    return [...new Set(templar.scope.names())].filter((name) => regex.search(name));
  });

const inventoryHostnames: Lookup = (terms, _, { templar }) => {
  const listed = asDict(templar.resolve(templar.scope.get('groups') ?? null) ?? null) ?? [];
  const groups = new Map(Array.from(listed, ([name, hosts]) => [pyStr(name), toList(hosts).map(pyStr)]));
  const patterns = terms.map((term) => expectString(term, 'a pattern'));
  try {
    return matchHostPattern(patterns, groups);
  } catch (error) {
    if (error instanceof TemplateError) return [];
    throw error;
  }
};

export const variableLookups: Record<string, Lookup> = { env, inventory_hostnames: inventoryHostnames, varnames, vars };
