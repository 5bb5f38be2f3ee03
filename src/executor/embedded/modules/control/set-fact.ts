import type { Templar } from '../../../../jinja/plugin.js';
import { TemplateError } from '../../../../python/errors.js';
import { pyRepr } from '../../../../python/repr.js';
import { type Dict, type Raw, trust, type Value } from '../../../../python/values.js';
import { isVariableName } from '../../../../roles/tasks/keywords.js';
import { ActionFailure } from '../define.js';
import { defineControl, dictOf } from './define.js';

/** A name may be a template too, if the task itself spells it out. */
function withTemplatedNames(entries: Iterable<[Value, Value]>, typed: Raw | undefined, templar: Templar): Dict {
  return new Map(
    Array.from(entries, ([key, value]) => {
      const name =
        typeof key === 'string' && typed instanceof Map && typed.has(key) ? templar.resolve(trust(key)) : key;
      if (!isVariableName(name)) throw new TemplateError(`Invalid variable name ${pyRepr(name ?? null)}.`);
      return [name, value];
    }),
  );
}

export const setFact = defineControl({
  args: { cacheable: { type: 'bool', default: false } },
  passesOtherArguments: true,
  freeForm: true,
  run({ args, given, task, templar }) {
    const facts = withTemplatedNames(
      [...given].filter(([key]) => key !== 'cacheable'),
      task.action.args,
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
  differences: [
    {
      what: 'The statistics are in the result, and are not added to the recap.',
      why: 'No task can read the recap, and no check reads these.',
    },
  ],
  run({ args: { data = new Map(), per_host, aggregate }, task, templar }) {
    if (!(data instanceof Map)) return { failed: true, msg: "The 'data' option needs to be a dictionary/hash" };
    return {
      changed: false,
      ansible_stats: dictOf({
        data: withTemplatedNames(data, task.action.args.get('data'), templar),
        per_host,
        aggregate,
      }),
    };
  },
});
