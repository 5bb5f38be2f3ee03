import { findAttribute, missingMember } from '../../python/access.js';
import { isTruthy } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import { toList } from '../../python/iterate.js';
import { withoutMarkup } from '../../python/markup.js';
import { bindArguments, expectString, REQUIRED } from '../../python/signature.js';
import { Marker, Undefined } from '../../python/undefined.js';
import type { Value } from '../../python/values.js';
import { acceptingUndefined, defineFilter } from '../define-plugin.js';
import type { Filter } from '../plugin.js';
import { attributeGetter } from './attribute-path.js';

const useDefault = acceptingUndefined(
  defineFilter({ default_value: '', boolean: false }, (input, { default_value, boolean }) => {
    if (input instanceof Marker) return input instanceof Undefined ? default_value : input;
    return isTruthy(boolean) && !isTruthy(input) ? default_value : input;
  }),
);

/** Items may be undefined, but not the arguments. */
function overItems(filter: Filter): Filter {
  return acceptingUndefined<Filter>(
    (input, args, kwargs, context) =>
      [input, ...args, ...kwargs.values()].find((arg) => arg instanceof Marker) ?? filter(input, args, kwargs, context),
  );
}

const map: Filter = (input, args, kwargs, context) => {
  if (!isTruthy(input)) return [];
  if (args.length === 0 && kwargs.has('attribute')) {
    const { attribute, default: fallback } = bindArguments({ attribute: REQUIRED, default: null }, args, kwargs);
    return toList(input).map(attributeGetter(attribute, fallback));
  }
  const [name, ...rest] = args;
  if (name === undefined) throw new TemplateError('map requires a filter argument');
  return toList(input).map((item) => withoutMarkup(context.callFilter(expectString(name), item, rest, kwargs)));
};

function selecting(requested: boolean, byAttribute: boolean): Filter {
  return overItems((input, args, kwargs, context) => {
    if (!isTruthy(input)) return [];
    const [path, name, ...rest] = byAttribute ? args : [null, ...args];
    if (path === undefined) throw new TemplateError('Missing parameter for attribute name');
    const read = attributeGetter(path);
    const passes = (value: Value): boolean =>
      name === undefined ? isTruthy(value) : context.callTest(expectString(name), value, rest, kwargs);
    return toList(input).filter((item) => passes(read(item)) === requested);
  });
}

export const selectionFilters: Record<string, Filter> = {
  attr: defineFilter({ name: REQUIRED }, (input, { name }) => {
    const found = findAttribute(input, expectString(name));
    return found === undefined ? missingMember(input, name) : found;
  }),
  d: useDefault,
  default: useDefault,
  map: overItems(map),
  reject: selecting(false, false),
  rejectattr: selecting(false, true),
  select: selecting(true, false),
  selectattr: selecting(true, true),
};
