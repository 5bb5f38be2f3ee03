import { toDict } from '../../python/convert.js';
import { asDict } from '../../python/dict.js';
import { TemplateError } from '../../python/errors.js';
import { toList } from '../../python/iterate.js';
import { pyStr, typeName } from '../../python/repr.js';
import { tuple, type Value } from '../../python/values.js';
import { defined } from '../filters/ansible/arguments.js';
import { itemsOf, product, zipLongest } from '../filters/ansible/lists.js';
import { Twister } from '../filters/ansible/twister.js';
import type { Lookup } from '../plugin.js';

const oneLevel = (items: Value[]): Value[] =>
  items.flatMap((item) => (Array.isArray(item) ? item : [item])).map(defined);

export const listLookups: Record<string, Lookup> = {
  list: (terms) => terms,
  items: oneLevel,
  indexed_items: (terms) => oneLevel(terms).map((item, index) => tuple([index, item])),
  random_choice: (terms) => (terms.length === 0 ? [] : [new Twister(null).choice(terms)]),
  dict: (terms) =>
    terms.flatMap((term) => {
      const dict = asDict(term);
      if (!dict)
        throw new TemplateError(
          `the 'dict' lookup plugin expects a dictionary, got '${pyStr(term)}' of type <class '${typeName(term)}'>)`,
        );
      return Array.from(dict, ([key, value]) => toDict({ key }).set('value', defined(value)));
    }),
  nested(terms) {
    if (terms.length === 0) throw new TemplateError('with_nested requires at least one element in the nested list');
    const rows = terms.map(itemsOf).reduce((earlier, list) => product([earlier, list]).map(oneLevel));
    return rows.map((row) => oneLevel(toList(row)));
  },
  together(terms) {
    if (terms.length === 0) throw new TemplateError('with_together requires at least one element in each list');
    return zipLongest(terms.map(itemsOf), null).map(oneLevel);
  },
};
