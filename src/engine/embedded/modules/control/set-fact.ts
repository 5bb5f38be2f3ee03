import { TemplateError } from '../../../../jinja/errors.js';
import type { Templar } from '../../../../jinja/plugin.js';
import { pyRepr } from '../../../../jinja/python/repr.js';
import { type Dict, trust, type Value } from '../../../../jinja/values.js';
import { isVariableName } from '../../playbook/keywords.js';
import { ActionFailure } from '../define.js';
import { defineControl, dictOf } from './define.js';

/** The names of these mappings may be templates too. */
function withTemplatedNames(entries: Iterable<[Value, Value]>, templar: Templar): Dict {
  return new Map(
    Array.from(entries, ([key, value]) => {
      const name = typeof key === 'string' ? templar.resolve(trust(key)) : key;
      if (!isVariableName(name)) throw new TemplateError(`Invalid variable name ${pyRepr(name ?? null)}.`);
      return [name, value];
    }),
  );
}

export const setFact = defineControl({
  args: { cacheable: { type: 'bool', default: false } },
  passesOtherArguments: true,
  freeForm: true,
  run({ args, given, templar }) {
    const facts = withTemplatedNames(
      [...given].filter(([key]) => key !== 'cacheable'),
      templar,
    );
    if (facts.size === 0) {
      throw new ActionFailure('No key/value pairs provided, at least one is required for this action to succeed');
    }
    return { ansible_facts: facts, _ansible_facts_cacheable: args.cacheable };
  },
});

export const setStats = defineControl({
  args: {
    data: { type: 'raw' },
    per_host: { type: 'bool', default: false },
    aggregate: { type: 'bool', default: true },
  },
  differences: ['The statistics are in the result, and are not added to the recap.'],
  run({ args: { data = new Map(), per_host, aggregate }, templar }) {
    if (!(data instanceof Map)) return { failed: true, msg: "The 'data' option needs to be a dictionary/hash" };
    return { changed: false, ansible_stats: dictOf({ data: withTemplatedNames(data, templar), per_host, aggregate }) };
  },
});
